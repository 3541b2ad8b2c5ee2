import { Clipper, EndType, JoinType } from "../../libraries/clipper.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { polygonFault } from "../../planner/model/polygon.ts";
import { boundingBox } from "../meshes/geometry.ts";

/** A notch whose mitre would reach more than this many depths is cut square instead. */
const MITRE_LIMIT = 2;

/** Clipper works in whole numbers, so corners are rounded to a billionth of the polygon's size at worst. */
export function insetPolygon(corners: number[][], depth: number): number[][] {
  const { min, max } = boundingBox(corners.flatMap(([x, y]) => [x, y, 0]));
  const size = Math.max(max[0] - min[0], max[1] - min[1]), perUnit = 10 ** Math.floor(10 - Math.log10(size));
  const [left, low] = min.map((value) => Math.round(value * perUnit));
  const outline = corners.map(([x, y]) => ({
    x: Math.round(x * perUnit) - left,
    y: Math.round(y * perUnit) - low,
  }));
  const [kept, ...others] = 2 * depth >= size
    ? []
    : Clipper.inflatePaths([outline], -depth * perUnit, JoinType.Miter, EndType.Polygon, MITRE_LIMIT);
  if (!kept) throw new InputError("the polygon would vanish");
  const shrunk = kept.map(({ x, y }) => [(x + left) / perUnit + 0, (y + low) / perUnit + 0]);
  if (others.length > 0 || polygonFault(shrunk)) {
    throw new InputError("the polygon would fall apart where it is narrowest");
  }
  return shrunk;
}
