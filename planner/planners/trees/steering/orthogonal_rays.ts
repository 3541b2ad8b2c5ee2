import type { Direction, Space } from "../../../bodies/space.ts";

/**
 * One of the paper's failed improvements: a ray at right angles to the one that reached its node, either in
 * the joint inner product or for each robot's centre. A line has no right angle, so it is left alone.
 */
export function orthogonalize(
  space: Space,
  mode: "joint" | "robot",
  ray: Direction,
  previous: Direction,
): void {
  const { arena, directionSize, translationSize } = space;
  if (mode === "joint") {
    if (directionSize > 1) arena.removeComponent(ray, previous, directionSize);
  } else if (translationSize > 1) {
    for (let at = 0; at < directionSize; at += directionSize / space.robots) {
      arena.removeComponent(ray + at, previous + at, translationSize);
    }
  }
}
