import type { Random } from "./random.ts";

/** A gamma variate of scale 1, by Marsaglia and Tsang (2000). */
export function sampleGamma(random: Random, shape: number): number {
  if (shape < 1) return sampleGamma(random, shape + 1) * Math.exp(Math.log(random.uniform()) / shape);
  const d = shape - 1 / 3, c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const x = random.normal(), root = 1 + c * x, v = root * root * root;
    if (v > 0 && Math.log(random.uniform()) < x * x / 2 + d - d * v + d * Math.log(v)) return d * v;
  }
}
