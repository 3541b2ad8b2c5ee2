// Trigonometry on the ranges that unit quaternions need, as series that are cut below Float64's rounding.
// They have no branches or tables, so the processor overlaps them across robots.

/** sin x for x in [0, pi/2], by Taylor's series. */
export function quarterSine(x: f64): f64 {
  const s = x * x, s2 = s * s, s4 = s2 * s2;
  const low = 1 - s * (1.0 / 6.0) + s2 * (1.0 / 120.0 - s * (1.0 / 5040.0));
  const middle = 1.0 / 362880.0 - s * (1.0 / 39916800.0) +
    s2 * (1.0 / 6227020800.0 - s * (1.0 / 1307674368000.0));
  const high = 1.0 / 355687428096000.0 - s * (1.0 / 121645100408832000.0) +
    s2 * (1.0 / 51090942171709440000.0);
  return x * (low + s4 * (middle + s4 * high));
}

/**
 * The square of the arc of a unit circle whose chord has the square `chord`, at most 2. The arc is halved
 * twice, then arc^2 = 2 sum chord^n / (n^2 C(2n, n)) converges within ten terms.
 */
export function arcSquared(chord: f64): f64 {
  const half = 2 + sqrt(4 - chord);
  const u = chord / (half * (2 + sqrt(half))), u2 = u * u, u4 = u2 * u2;
  const low = 1.0 / 2.0 + u * (1.0 / 24.0) + u2 * (1.0 / 180.0 + u * (1.0 / 1120.0));
  const middle = 1.0 / 6300.0 + u * (1.0 / 33264.0) + u2 * (1.0 / 168168.0 + u * (1.0 / 823680.0));
  return 32 * u * (low + u4 * (middle + u4 * (1.0 / 3938220.0 + u * (1.0 / 18475600.0))));
}

/** For any x of at least 0. */
export function sine(x: f64): f64 {
  return x <= Math.PI / 2 ? quarterSine(x) : Math.sin(x);
}

export function cosine(x: f64): f64 {
  return x <= Math.PI / 2 ? quarterSine(Math.PI / 2 - x) : Math.cos(x);
}
