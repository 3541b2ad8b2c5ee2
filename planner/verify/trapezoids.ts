import type { Vector } from "./vector.ts";

/** A side that is not upright, from left to right. */
interface Side {
  left: number[];
  right: number[];
}

function heightAt({ left, right }: Side, x: number): number {
  if (x === right[0]) return right[1];
  return left[1] + (right[1] - left[1]) * ((x - left[0]) / (right[0] - left[0]));
}

/**
 * Cuts a polygon into convex pieces by upright lines through its corners. Between two such lines no sides
 * cross, so from below they are in turn a floor and a ceiling of the solid. A piece goes on for as long as its
 * floor keeps its ceiling, which leaves a few pieces a corner.
 */
export function trapezoids(polygon: number[][]): Vector[][] {
  const waiting = polygon.flatMap((a, index): Side[] => {
    const b = polygon[(index + 1) % polygon.length];
    return a[0] === b[0] ? [] : [a[0] < b[0] ? { left: a, right: b } : { left: b, right: a }];
  }).sort((a, b) => b.left[0] - a.left[0]);
  const lines = [...new Set(polygon.map(([x]) => x))].sort((a, b) => a - b);

  const pieces: Vector[][] = [];
  const open = new Map<Side, { ceiling: Side; since: number }>();
  let crossed: Side[] = [];
  for (const [index, x] of lines.entries()) {
    crossed = crossed.filter(({ right }) => right[0] > x);
    while (waiting.at(-1)?.left[0] === x) crossed.push(waiting.pop()!);
    const level = (side: Side): number => heightAt(side, x) + heightAt(side, lines[index + 1]);
    crossed.sort((a, b) => level(a) - level(b));
    const ceilings = new Map<Side, Side>();
    for (let at = 0; at < crossed.length; at += 2) ceilings.set(crossed[at], crossed[at + 1]);

    for (const [floor, { ceiling, since }] of open) {
      if (ceilings.get(floor) === ceiling) continue;
      open.delete(floor);
      const corners = [since, x].flatMap((x) =>
        [floor, ceiling].map((side) => ({ x, y: heightAt(side, x), z: 0 }))
      );
      if (corners[0].y !== corners[1].y || corners[2].y !== corners[3].y) pieces.push(corners);
    }
    for (const [floor, ceiling] of ceilings) if (!open.has(floor)) open.set(floor, { ceiling, since: x });
  }
  return pieces;
}
