// Squared distances between points on an integer lattice, for the nearest-neighbour pre-filter. The host
// sizes the lattice so that they fit in 31 bits; the sums may wrap on the way and still end exact.
//
// A point is its i16 coordinates, padded with zeros to whole vectors. A block holds 16 points: their i32
// squared norms, then for each pair of coordinates those of all 16, so that one multiply-add serves 4 points.

import { larger, smaller } from "./order";

const ROW: usize = 64;

function sumLanes(v: v128): i32 {
  return i32x4.extract_lane(v, 0) + i32x4.extract_lane(v, 1) + i32x4.extract_lane(v, 2) +
    i32x4.extract_lane(v, 3);
}

/**
 * Rounds the robots' positions to the lattice whose lowest corner is at `origin`. Clamping a stray point into
 * the lattice only shortens its distances, so they stay lower bounds.
 */
export function roundPoint(
  config: usize,
  count: usize,
  shifts: usize,
  block: usize,
  origin: usize,
  scale: f64,
  steps: f64,
  out: usize,
): void {
  for (const end = config + count * block; config < end; config += block) {
    for (let at: usize = 0; at < shifts << 3; at += 8, out += 2) {
      const step = smaller(larger((load<f64>(config + at) - load<f64>(origin + at)) * scale, 0), steps);
      // Adding 2^52 leaves the rounded integer in the low bits.
      store<i16>(out, <i16> reinterpret<i64>(step + 4503599627370496.0));
    }
  }
}

export function squaredNorm(point: usize, bytes: usize): i32 {
  let sum = i32x4.splat(0);
  for (let at = point; at < point + bytes; at += 16) {
    sum = i32x4.add(sum, i32x4.dot_i16x8_s(v128.load(at), v128.load(at)));
  }
  return sumLanes(sum);
}

export function storePoint(blocks: usize, pairs: usize, index: usize, point: usize, norm: i32): void {
  const lane = blocks + (index >> 4) * (pairs + 1) * ROW + (index & 15) * 4;
  store<i32>(lane, norm);
  for (let pair: usize = 0; pair < pairs; pair++) {
    store<i32>(lane + (pair + 1) * ROW, load<i32>(point + pair * 4));
  }
}

function finish(out: usize, norms: v128, dots: v128, norm: v128, left: i32): v128 {
  const squared = i32x4.sub(i32x4.add(norms, norm), i32x4.shl(dots, 1));
  const used = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(left));
  const masked = v128.bitselect(squared, i32x4.splat(i32.MAX_VALUE), used);
  v128.store(out, masked);
  return masked;
}

/** Writes the squared distance from the query to each of `count` points, and returns the least. */
export function scanBlocks(
  blocks: usize,
  pairs: usize,
  count: i32,
  query: usize,
  norm: i32,
  out: usize,
): i32 {
  const queryNorm = i32x4.splat(norm), end = query + pairs * 4;
  let least = i32x4.splat(i32.MAX_VALUE);
  let row = blocks;
  for (let left = count; left > 0; left -= 16, out += ROW) {
    const norms = row;
    let a = i32x4.splat(0), b = a, c = a, d = a;
    row += ROW;
    for (let at = query; at < end; at += 4, row += ROW) {
      const pair = v128.load32_splat(at);
      a = i32x4.add(a, i32x4.dot_i16x8_s(pair, v128.load(row)));
      b = i32x4.add(b, i32x4.dot_i16x8_s(pair, v128.load(row, 16)));
      c = i32x4.add(c, i32x4.dot_i16x8_s(pair, v128.load(row, 32)));
      d = i32x4.add(d, i32x4.dot_i16x8_s(pair, v128.load(row, 48)));
    }
    least = i32x4.min_s(least, finish(out, v128.load(norms), a, queryNorm, left));
    least = i32x4.min_s(least, finish(out + 16, v128.load(norms, 16), b, queryNorm, left - 4));
    least = i32x4.min_s(least, finish(out + 32, v128.load(norms, 32), c, queryNorm, left - 8));
    least = i32x4.min_s(least, finish(out + 48, v128.load(norms, 48), d, queryNorm, left - 12));
  }
  return min(
    min(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1)),
    min(i32x4.extract_lane(least, 2), i32x4.extract_lane(least, 3)),
  );
}

/** A box is two points, its lower and upper corners. */
export function growBox(box: usize, bytes: usize, point: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const coordinates = v128.load(point + at);
    v128.store(box + at, i16x8.min_s(v128.load(box + at), coordinates));
    v128.store(box + bytes + at, i16x8.max_s(v128.load(box + bytes + at), coordinates));
  }
}

export function boxDistance(box: usize, bytes: usize, query: usize): i32 {
  let sum = i32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const coordinates = v128.load(query + at);
    const below = i16x8.sub_sat_u(v128.load(box + at), coordinates);
    const outside = v128.or(below, i16x8.sub_sat_u(coordinates, v128.load(box + bytes + at)));
    sum = i32x4.add(sum, i32x4.dot_i16x8_s(outside, outside));
  }
  return sumLanes(sum);
}
