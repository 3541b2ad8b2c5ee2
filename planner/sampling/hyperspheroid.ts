import type { Arena } from "../kernels/arena.ts";
import type { Random } from "./random.ts";

/**
 * Draws uniformly among the points whose distances to two foci sum to at most `length` (Gammell et al. 2014).
 * A point of the ball of the minor radius is stretched along the line of the foci, so no rotation is needed.
 */
export function sampleHyperspheroid(
  arena: Arena,
  random: Random,
  first: number,
  second: number,
  count: number,
  length: number,
  out: number,
): void {
  const data = arena.f64;
  random.onSphere(data, out, count, Math.exp(Math.log(random.uniform()) / count));
  let apartSquared = 0, along = 0;
  for (let i = 0; i < count; i++) {
    const axis = data[second + i] - data[first + i];
    apartSquared += axis * axis;
    along += axis * data[out + i];
  }
  const minor = Math.sqrt(Math.max(length * length - apartSquared, 0)) / 2;
  const stretch = apartSquared > 0 ? (length / 2 - minor) * along / apartSquared : 0;
  for (let i = 0; i < count; i++) {
    const axis = data[second + i] - data[first + i];
    data[out + i] = data[first + i] + (0.5 + stretch) * axis + minor * data[out + i];
  }
}
