/** Terms below this share of a sum cannot change it. */
const NEGLIGIBLE = 1e-17;

/**
 * P(X <= k) for X binomial over n trials of chance p in (0, 1). Weights are summed outward from the mode and
 * then normalised, so nothing overflows and the cost is O(sqrt n).
 */
export function binomialCdf(k: number, n: number, p: number): number {
  const mode = Math.min(n, Math.floor((n + 1) * p));
  const odds = p / (1 - p);
  let total = 1;
  let below = mode <= k ? 1 : 0;
  for (let i = mode + 1, weight = 1; i <= n && weight > NEGLIGIBLE; i++) {
    weight *= odds * (n - i + 1) / i;
    total += weight;
    if (i <= k) below += weight;
  }
  for (let i = mode - 1, weight = 1; i >= 0 && weight > NEGLIGIBLE; i--) {
    weight *= (i + 1) / (odds * (n - i));
    total += weight;
    if (i <= k) below += weight;
  }
  return below / total;
}

/** P(Z > z) for a standard normal Z and z >= 0, with a small relative error far into the tail. */
export function normalTail(z: number): number {
  const density = Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  if (z > 3) {
    // Laplace's continued fraction for Mills' ratio.
    let fraction = z;
    for (let depth = 60; depth >= 1; depth--) fraction = z + depth / fraction;
    return density / fraction;
  }
  let sum = z;
  for (let odd = 3, term = z; term > NEGLIGIBLE; odd += 2) sum += term *= z * z / odd;
  return 0.5 - density * sum;
}
