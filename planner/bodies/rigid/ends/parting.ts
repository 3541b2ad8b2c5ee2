import { tetherOffset } from "../tethers.ts";
import {
  addScaled,
  dot,
  norm,
  scale,
  subtract,
  type Vector,
  vectorAt,
  ZERO,
} from "../../../geometry/vector.ts";
import { supportsOf } from "./normals.ts";
import type { NearPair, Shifts, Standing } from "./standing.ts";
import type { Work } from "../../../timing/work.ts";

/** Asks that `normal` times the first body's shift less the second's be at least `least`. */
interface Demand {
  bodies: [number, number];
  normal: Vector;
  least: number;
}

const WORLD = -1;
/** The gaps to part to, as shares of the clearance: with some room to set out from, or else barely. */
const TARGETS = [1.5, 1.02];
/** Steps of the solver. A row of n touching bodies takes about n³. */
const MOST_STEPS = 1e7, MOST_PASSES = 20_000;
const WIDENINGS = 4;

function limitsOf(standing: Standing, robots: Set<number>, margin: number): Demand[] {
  const { poses, scene: { bounds, insets, problem } } = standing;
  const walls = [...robots].flatMap((robot) =>
    bounds.min.flatMap((low, axis): Demand[] => {
      const normal = vectorAt([0, 1, 2].map((other) => +(other === axis))), at = poses[robot][axis];
      return [
        { bodies: [robot, WORLD], normal, least: low + insets[robot] - at },
        { bodies: [robot, WORLD], normal: scale(normal, -1), least: at + insets[robot] - bounds.max[axis] },
      ];
    })
  );
  const tethers = (problem.tethers ?? []).flatMap((tether): Demand[] => {
    const offset = vectorAt(tetherOffset(tether, poses)), span = norm(offset), [a, b] = tether.robots;
    return span > 0
      ? [{ bodies: [a, b], normal: scale(offset, -1 / span), least: span - tether.length + margin }]
      : [];
  });
  return [...walls, ...tethers];
}

/** The least shifts that meet the demands to within `tolerance`, by Hildreth's method. */
function* leastShifts(
  { poses, axes }: Standing,
  demands: Demand[],
  tolerance: number,
): Work<Shifts | undefined> {
  const shifts: Shifts = new Map(), pushes = new Float64Array(demands.length);
  const moves = (body: number): boolean => body >= 0 && body < poses.length;
  const normals = demands.map(({ normal }) => axes === 3 ? normal : { ...normal, z: 0 });
  const robots = new Set(demands.map(({ bodies }) => bodies[0])).size;
  let review = 64 + robots ** 2, worstBefore = Infinity;
  for (let pass = 0; pass < Math.min(MOST_PASSES, MOST_STEPS / demands.length); pass++) {
    let worst = 0;
    demands.forEach(({ bodies: [a, b], least }, i) => {
      const normal = normals[i],
        lack = least - dot(normal, subtract(shifts.get(a) ?? ZERO, shifts.get(b) ?? ZERO));
      const push = Math.max(lack / (dot(normal, normal) * (moves(b) ? 2 : 1) || 1), -pushes[i]);
      worst = Math.max(worst, lack);
      if (push === 0) return;
      pushes[i] += push;
      shifts.set(a, addScaled(shifts.get(a) ?? ZERO, normal, push));
      if (moves(b)) shifts.set(b, addScaled(shifts.get(b) ?? ZERO, normal, -push));
    });
    if (worst < tolerance) return shifts;
    if (pass % Math.ceil(2000 / demands.length) === 0) yield;
    if (pass < review) continue;
    // Demands that conflict stop coming nearer to being met.
    if (worst > 0.9 * worstBefore) return undefined;
    [review, worstBefore] = [2 * review, worst];
  }
}

/** Takes out what the solver's tolerance left beyond the bounds. */
function withinBounds({ poses, scene: { bounds, insets } }: Standing, shifts: Shifts): Shifts {
  return new Map([...shifts].map(([robot, { x, y, z }]) => {
    const within = bounds.min.map((low, axis) => {
      const shift = [x, y, z][axis], to = poses[robot][axis] + shift;
      return to < low + insets[robot] || to > bounds.max[axis] - insets[robot] ? 0 : shift;
    });
    return [robot, vectorAt(within)];
  }));
}

/**
 * One short edge in which all the tight pairs come apart together, as a stack of boxes does when each rises a
 * little more than the one below. Robots that stand near are pushed along.
 */
export function* partTogether(standing: Standing, tight: NearPair[]): Work<Shifts | undefined> {
  const { poses, scene: { clearance } } = standing;
  for (const target of TARGETS) {
    const robots = new Set(tight.flatMap(({ bodies }) => bodies).filter((body) => body < poses.length));
    for (let widening = 0, range = 4 * clearance; widening < WIDENINGS; widening++) {
      const demands: Demand[] = [];
      for (const pair of yield* standing.nearPairs(robots, range)) {
        const wanted = (pair.gap < clearance ? target : TARGETS[1]) * clearance;
        for (const { normal, gap } of (yield* supportsOf(standing, pair)) ?? []) {
          demands.push({ bodies: pair.bodies, normal, least: wanted - gap });
        }
      }
      const limits = limitsOf(standing, robots, clearance / 50);
      const least = yield* leastShifts(standing, demands.concat(limits), clearance / 200);
      if (!least) break;
      const shifts = withinBounds(standing, least);
      if (yield* standing.allows(shifts, tight)) {
        if ((yield* standing.shifted(shifts).nearPairs(shifts.keys(), clearance)).length === 0) return shifts;
      }
      for (const [robot, shift] of shifts) {
        robots.add(robot);
        range = Math.max(range, 2 * (norm(shift) + clearance));
      }
    }
  }
}
