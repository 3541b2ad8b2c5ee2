import type { Pose, Tether } from "../../model/problem.ts";
import type { Random } from "../../sampling/random.ts";
import { tetherOffset } from "./tethers.ts";

/** Passes that pull overlong tethers together. A chain needs none of them; a ring gets near enough to aim at. */
const RING_PASSES = 8;

/**
 * Shifts the robots of a random draw until their tethers hold. Nearly every uniform draw would break them, and
 * so would nearly every step toward it.
 */
export function gatherTethered(random: Random, tethers: Tether[], poses: Pose[], axes: number): void {
  const shift = (robot: number, offset: ArrayLike<number>, factor: number): void => {
    for (let axis = 0; axis < axes; axis++) poses[robot][axis] += factor * offset[axis];
  };
  const groups = new Map<number, number[]>(), slack = new Float64Array(3);
  let hasRing = false;
  for (const tether of tethers) {
    const [first, second] = tether.robots.map((robot) => groups.get(robot) ?? [robot]);
    if (first === second) {
      hasRing = true;
      continue;
    }
    random.onSphere(slack, 0, axes, tether.length * random.uniform() ** (1 / axes));
    const excess = tetherOffset(tether, poses).map((value, axis) => value - slack[axis]);
    // Either side may stay, so that a group's place is as evenly spread as one robot's.
    const [moved, sign] = random.uniform() < 0.5 ? [first, -1] : [second, 1];
    for (const robot of moved) shift(robot, excess, sign);
    const joined = first.concat(second);
    for (const robot of joined) groups.set(robot, joined);
  }
  for (let pass = 0; hasRing && pass < RING_PASSES; pass++) {
    for (const tether of tethers) {
      const offset = tetherOffset(tether, poses),
        pull = Math.max(0, 1 - tether.length / Math.hypot(...offset));
      shift(tether.robots[0], offset, -pull / 2);
      shift(tether.robots[1], offset, pull / 2);
    }
  }
}
