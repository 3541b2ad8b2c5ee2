// Some bonded atoms as a mechanism: a rigid root about its pivot, and bonds that twist what hangs from them.
import { quat } from "../../libraries/gl_matrix.ts";
import type { Pose } from "../../planner/model/problem.ts";
import { reachable } from "../geometry/graph.ts";
import {
  distance,
  indicesFrom,
  placePoints,
  pointAt,
  type Points,
  shortestTurn,
  torsion,
} from "../geometry/points.ts";
import { compose, IDENTITY, invert, type Screw, screwOf, translation } from "../geometry/poses.ts";
import { superpose } from "../geometry/superposition.ts";
import type { Molecule, SharedResidue } from "../pairing/molecule.ts";

/** Atoms are counted from the first of them. */
export interface Twist {
  from: number;
  to: number;
  moved: number[];
  /** From the first conformation to the second, the short way. */
  angle: number;
}

export interface Joints {
  twists: Twist[];
  /** The turn of the root that its carrier's motion leaves. */
  spin: Screw;
  /**
   * Both conformations about the pivot, the second with its twists and spin undone, so that the two nearly
   * agree.
   */
  start: Points;
  end: Points;
}

/** Turns some points by a unit quaternion about the origin `from`, and puts that origin at `to`. */
export function turnPoints(
  points: Points,
  members: number[],
  rotation: ArrayLike<number>,
  from: number[],
  to: number[],
): void {
  const qx = rotation[0], qy = rotation[1], qz = rotation[2], qw = rotation[3];
  for (const k of members) {
    const x = points[3 * k] - from[0], y = points[3 * k + 1] - from[1], z = points[3 * k + 2] - from[2];
    const tx = 2 * (qy * z - qz * y), ty = 2 * (qz * x - qx * z), tz = 2 * (qx * y - qy * x);
    points[3 * k] = to[0] + x + qw * tx + qy * tz - qz * ty;
    points[3 * k + 1] = to[1] + y + qw * ty + qz * tx - qx * tz;
    points[3 * k + 2] = to[2] + z + qw * tz + qx * ty - qy * tx;
  }
}

/** Scratch, since a tail's search twists millions of times. */
const ORIGIN = [0.5, 0.5, 0.5], ROTATION = [0.5, 0.5, 0.5, 0.5];

export function applyTwist(points: Points, { from, to, moved }: Twist, angle: number): void {
  const sine = Math.sin(angle / 2) / (distance(points, from, to) || 1);
  for (let axis = 0; axis < 3; axis++) {
    ORIGIN[axis] = points[3 * from + axis];
    ROTATION[axis] = sine * (points[3 * to + axis] - ORIGIN[axis]);
  }
  ROTATION[3] = Math.cos(angle / 2);
  turnPoints(points, moved, ROTATION, ORIGIN, ORIGIN);
}

export function jointsOf(
  molecule: Molecule,
  residue: Pick<SharedResidue, "first" | "end" | "pivot">,
  carrier: Pose,
): Joints {
  const { first, end: last } = residue, pivot = residue.pivot - first, all = indicesFrom(0, last - first);
  const bonds = all.map((k) =>
    molecule.bonds[first + k].filter((atom) => atom >= first && atom < last).map((atom) => atom - first)
  );
  const [start, end] = [[molecule.start, IDENTITY] as const, [molecule.end, invert(carrier)] as const].map(
    ([points, pose]) => {
      const centred = translation(pointAt(points, residue.pivot).map((value) => -value));
      return placePoints(compose([0, 0, 0, ...pose.slice(3)], centred), points.subarray(3 * first, 3 * last));
    },
  );

  const twists: Twist[] = [], order = reachable(bonds, pivot, () => true);
  for (const from of order) {
    for (const to of bonds[from].filter((to) => order.indexOf(to) > order.indexOf(from))) {
      const moved = reachable(bonds, to, (a, b) => a !== to || b !== from);
      const before = bonds[from].find((atom) => atom !== to);
      const isInRing = moved.includes(from);
      if (isInRing || moved.length < 2 || before === undefined) continue;
      const [was, is] = [start, end].map((points) => torsion(points, before, from, to, moved[1]));
      twists.push({ from, to, moved: moved.slice(1), angle: shortestTurn(is - was) || 0 });
    }
  }
  for (const twist of twists) applyTwist(end, twist, -twist.angle);

  const root = [pivot, ...bonds[pivot]];
  const rotation = root.length < 3 ? IDENTITY.slice(3) : superpose(start, end, root).slice(3);
  turnPoints(end, all, quat.conjugate([], rotation), [0, 0, 0], [0, 0, 0]);
  return { twists, spin: screwOf([0, 0, 0, ...rotation]), start, end };
}
