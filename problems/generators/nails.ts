import type { Mesh, Problem } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { checkBetween, checkSeed, round } from "./options.ts";

export interface NailsOptions {
  /** The gap between a nail's two ends where they cross, as a share of the wire's thickness. */
  gap?: number;
  seed?: number;
}

export const NAILS_DEFAULTS = { gap: 0.9, seed: 1 };

/** In millimetres. The loop's radius is that of the wire's axis. */
const WIRE = 2, LOOP = 6, LEG = 30, TIP = 6, HEAD = { radius: 4.5, thickness: 1.2 };
/** The wire bends through three quarters of a turn, so its ends cross at a right angle. */
const HALF_BEND = 0.75 * Math.PI;
const SIDES = 12, BEND_RINGS = 24;

/** A cross-section of the wire: where it is on the bend, how far beyond that along the tangent, and its radius. */
type Ring = [angle: number, beyond: number, radius: number];

/** The wire rises along the bend, level at both its ends, by enough to part the legs by the gap. */
function ringCorners([angle, beyond, radius]: Ring, rise: number): number[] {
  const phase = Math.PI / 2 * angle / HALF_BEND, cos = Math.cos(angle), sin = Math.sin(angle);
  const slope = Math.atan(rise / 2 * Math.cos(phase) * Math.PI / 2 / HALF_BEND / LOOP);
  const centre = [LOOP * cos - beyond * sin, LOOP * sin + beyond * cos, rise / 2 * Math.sin(phase)];
  const outward = [cos, sin, 0], up = [sin * Math.sin(slope), -cos * Math.sin(slope), Math.cos(slope)];
  return Array.from({ length: SIDES }, (_, side) => {
    const across = radius * Math.cos(2 * Math.PI * side / SIDES),
      above = radius * Math.sin(2 * Math.PI * side / SIDES);
    return centre.map((value, axis) => round(value + across * outward[axis] + above * up[axis], 3));
  }).flat();
}

/** A closed surface, from the head's face to the tip. */
function bentNail(gap: number): Mesh {
  const rings: Ring[] = [
    [-HALF_BEND, -LEG - HEAD.thickness, HEAD.radius],
    [-HALF_BEND, -LEG, HEAD.radius],
    [-HALF_BEND, -LEG, WIRE],
    ...Array.from(
      { length: BEND_RINGS + 1 },
      (_, i): Ring => [HALF_BEND * (2 * i / BEND_RINGS - 1), 0, WIRE],
    ),
    [HALF_BEND, LEG - TIP, WIRE],
    [HALF_BEND, LEG, WIRE / 8],
  ];
  const triangles: number[] = [], last = (rings.length - 1) * SIDES;
  for (let corner = 0; corner < last; corner++) {
    const next = corner - corner % SIDES + (corner + 1) % SIDES;
    triangles.push(corner, corner + SIDES, next, next, corner + SIDES, next + SIDES);
  }
  for (let side = 2; side < SIDES; side++) {
    triangles.push(0, side - 1, side, last, last + side, last + side - 1);
  }
  return { vertices: rings.flatMap((ring) => ringCorners(ring, 2 * WIRE * (1 + gap))), triangles };
}

/**
 * The puzzle of two bent nails, linked by their loops. A gap under 1 is too narrow for the wire, so they part
 * only by twisting the two gaps through each other. The seed turns the loose nail where it is laid aside.
 */
export function generateNails(options: NailsOptions = {}): Problem {
  const { gap, seed } = { ...NAILS_DEFAULTS, ...options };
  checkBetween("gap", gap, 0.1, 1.2);
  checkSeed(seed);
  const mesh = bentNail(gap), rotation = [0, 0, 0, 1];
  new Random(seed).rotation(rotation);
  return {
    format: 1,
    name: "nails",
    space: "se3",
    bounds: { min: [-60, -60, -60], max: [60, 60, 60] },
    clearance: 0.02,
    robots: [{
      name: "loose nail",
      shape: { mesh },
      // Half a turn about this axis sets the two sloping loops at right angles, each through the other.
      start: [LOOP, 0, 0, 0, 5 / 13, 12 / 13, 0],
      goal: [45, 0, 0, ...rotation],
    }],
    obstacles: [{ name: "held nail", mesh }],
  };
}
