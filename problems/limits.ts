import { InputError } from "../planner/model/input_error.ts";

/** What a problem may hold. Balls and triangles, with those of polygons, are counted over all its shapes. */
export const LIMITS = {
  robots: 10_000,
  /** With the boxes that its maps become. */
  obstacles: 1_000_000,
  tethers: 100_000,
  polygonCorners: 100_000,
  mapCells: 100_000_000,
  balls: 2_000_000,
  triangles: 2_000_000,
  /** Float64 still resolves 1e-7 at this size. */
  coordinate: 1e9,
  /** Of the scene in a mesh file, with its instances expanded. */
  sceneNodes: 500_000,
  sceneDepth: 128,
  nameLength: 200,
} as const;

export function checkCount(kind: keyof typeof LIMITS, count: number, noun: string = kind): void {
  if (count > LIMITS[kind]) throw new InputError(`more than the limit of ${LIMITS[kind]} ${noun}`);
}

export function checkFileTriangles(count: number): void {
  checkCount("triangles", count, "triangles in one mesh file");
}
