/// <reference lib="dom" />
import type { Pose, Shape } from "../../../planner/model/problem.ts";
import { placePoint } from "../../../planner/geometry/poses.ts";
import type { Painter } from "./plot.ts";
import { IDENTITY } from "./poses.ts";
import { ballsOf, creasesOf, trianglesOf } from "./shapes.ts";

interface Outline {
  area: Path2D;
  edges: Path2D;
}

interface Style {
  colour: string;
  opacity: number;
  edge?: string;
  dashed?: boolean;
}

/** Paints a shape at any pose. One outline serves every pose that does not tilt it. */
export function brushOf(shape: Shape): (pose: Pose, style: Style) => Painter {
  const creases = creasesOf(shape);
  // So many dark edges would blot out the body's colour.
  const intricate = !("polygon" in shape) && creases.length + ballsOf(shape).length > 40;
  const upright = outlineOf(shape, creases, IDENTITY);
  return (pose, { colour, opacity, edge = colour, dashed }) => (context, toScreen) => {
    const tilted = pose[3] !== 0 || pose[4] !== 0;
    const { area, edges } = tilted ? outlineOf(shape, creases, pose) : upright;
    const { a: scale, e: left, f: top } = toScreen;
    context.save();
    context.transform(scale, 0, 0, -scale, left, top);
    if (!tilted) {
      context.translate(pose[0], pose[1]);
      context.rotate(2 * Math.atan2(pose[5], pose[6]));
    }
    context.fillStyle = colour;
    context.globalAlpha = opacity;
    if (opacity > 0) context.fill(area);
    context.strokeStyle = intricate ? colour : edge;
    context.globalAlpha = 0.8;
    context.lineWidth = (dashed ? 1.25 : 0.75) / scale;
    if (dashed) context.setLineDash([3 / scale]);
    context.stroke(edges);
    context.restore();
  };
}

function outlineOf(shape: Shape, creases: number[][][], pose: Pose): Outline {
  const edges = new Path2D();
  for (const ball of ballsOf(shape)) {
    const [x, y] = placePoint(pose, ball);
    edges.moveTo(x + ball[3], y);
    edges.arc(x, y, ball[3], 0, 2 * Math.PI);
  }
  const area = new Path2D(edges);
  for (const corners of trianglesOf(shape)) {
    const [a, b, c] = corners.map((corner) => placePoint(pose, corner));
    // Triangles that all wind one way fill as their union.
    const turn = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    area.moveTo(a[0], a[1]);
    for (const [x, y] of turn > 0 ? [b, c] : [c, b]) area.lineTo(x, y);
  }
  // An upright wall's top and bottom edges coincide from above, and would fill in each other's dashes.
  const drawn = new Set<string>();
  for (const ends of creases) {
    const [from, to] = ends.map((end) => placePoint(pose, end).slice(0, 2));
    const key = [from, to].map(String).sort().join(" ");
    if (drawn.has(key)) continue;
    drawn.add(key);
    edges.moveTo(from[0], from[1]);
    edges.lineTo(to[0], to[1]);
  }
  return { area, edges };
}
