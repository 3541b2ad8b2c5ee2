/** A planar arm of three links reaches round a post: a space of joint angles with its own collision test. */
import { type CustomSpace, planInSpace } from "../../mod.ts";

const LINKS = [1, 0.8, 0.6];
const POST = { x: 0, y: 1.7, radius: 0.3 };
const JOINT_LIMIT = 2.8;
const MARGIN = 0.01;

/** The distance from the arm to the post. */
export function gap(angles: ArrayLike<number>): number {
  let x = 0, y = 0, heading = 0, least = Infinity;
  LINKS.forEach((length, joint) => {
    heading += angles[joint];
    const dx = Math.cos(heading), dy = Math.sin(heading);
    const along = Math.min(Math.max((POST.x - x) * dx + (POST.y - y) * dy, 0), length);
    least = Math.min(least, Math.hypot(x + along * dx - POST.x, y + along * dy - POST.y) - POST.radius);
    x += length * dx;
    y += length * dy;
  });
  return least;
}

export const arm: CustomSpace = {
  dimension: LINKS.length,
  sample(random, out): void {
    for (let joint = 0; joint < out.length; joint++) out[joint] = JOINT_LIMIT * (2 * random.uniform() - 1);
  },
  distance: (a, b): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]),
  edgeFree(from, to): boolean {
    if (to.some((angle) => Math.abs(angle) > JOINT_LIMIT)) return false;
    // No point of the arm is faster than this, so the arm cannot cross its gap in less than gap / speed.
    const reach = LINKS.reduce((sum, length) => sum + length);
    const speed = reach * to.reduce((sum, angle, joint) => sum + Math.abs(angle - from[joint]), 0);
    for (let time = 0; time <= 1;) {
      const room = gap(from.map((angle, joint) => angle + time * (to[joint] - angle)));
      if (room < MARGIN) return false;
      time += (room - MARGIN / 2) / speed;
    }
    return true;
  },
};

export const START = [0.2, 0, 0], GOAL = [2.7, 0, 0];

if (import.meta.main) {
  const { solved, length, path } = await planInSpace(arm, START, GOAL, { algorithm: "harf-c", shorten: 0.2 });
  console.log({ solved, length, waypoints: path.length });
}
