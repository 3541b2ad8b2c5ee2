import { MAX_LENGTH_POINTS } from "../model/result.ts";

/** The best length over time. It keeps the first point and the last, and thins the rest evenly in log time. */
export class LengthHistory {
  readonly points: [seconds: number, length: number][] = [];

  /** Infinite until there is a path. */
  get length(): number {
    return this.points.at(-1)?.[1] ?? Infinity;
  }

  record(seconds: number, length: number): void {
    const { points } = this;
    points.push([seconds, length]);
    if (points.length <= MAX_LENGTH_POINTS) return;
    const spread = (i: number): number => points[i + 1][0] / points[i - 1][0];
    let crowded = 1;
    for (let i = 2; i < MAX_LENGTH_POINTS; i++) if (spread(i) < spread(crowded)) crowded = i;
    points.splice(crowded, 1);
  }
}
