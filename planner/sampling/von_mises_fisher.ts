import type { Arena } from "../kernels/arena.ts";
import type { Random } from "./random.ts";
import { sampleGamma } from "./gamma.ts";

/** Draws a unit vector with density proportional to exp(kappa cos), around `mean`, which may have any length. */
export function sampleVonMisesFisher(
  arena: Arena,
  random: Random,
  mean: number,
  count: number,
  kappa: number,
  out: number,
): void {
  const meanLength = Math.sqrt(arena.dot(mean, mean, count));
  random.onSphere(arena.f64, out, count, 1);
  if (meanLength === 0) return;
  if (count === 1) {
    const forward = random.uniform() * (1 + Math.exp(-2 * kappa)) < 1;
    arena.f64[out] = arena.f64[mean] / (forward ? meanLength : -meanLength);
    return;
  }
  const drop = sampleDrop(random, count - 1, kappa);
  arena.removeComponent(out, mean, count);
  arena.scale(out, count, Math.sqrt(drop * (2 - drop) / arena.dot(out, out, count)));
  arena.addScaled(out, mean, count, (1 - drop) / meanLength);
}

/**
 * 1 - cos of the angle to the mean, by Wood's rejection (1994). Every quantity is kept as a distance from 1,
 * because for a large kappa the cosine itself rounds to 1.
 */
function sampleDrop(random: Random, degrees: number, kappa: number): number {
  const b = degrees / (2 * kappa + Math.sqrt(4 * kappa * kappa + degrees * degrees));
  const modeDrop = 2 * b / (1 + b);
  for (;;) {
    const p = sampleGamma(random, degrees / 2), q = sampleGamma(random, degrees / 2);
    const drop = 2 * b * p / (q + b * p);
    const ratio = (modeDrop + drop - modeDrop * drop) / (modeDrop * (2 - modeDrop));
    if (kappa * (modeDrop - drop) + degrees * Math.log(ratio) >= Math.log(random.uniform())) return drop;
  }
}
