// Measures a movie from its coordinates alone, with none of the code that made it.

export interface Quality {
  /** How far any bond lies outside the range of its two end lengths. */
  bond: number;
  /** Pairs that come under 2 Å in some frame, and at neither end. */
  clashes: number;
  /** The farthest that an atom moves between two frames. */
  step: number;
}

/** Bonds between C, N, O, P and S are shorter, but for disulfides. */
const BONDED = 1.9;
const CLASH = 2;

function apart(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return Math.sqrt(
    (a[3 * i] - b[3 * j]) ** 2 + (a[3 * i + 1] - b[3 * j + 1]) ** 2 + (a[3 * i + 2] - b[3 * j + 2]) ** 2,
  );
}

/** By a sweep along x within slabs of y. */
function pairsWithin(frame: Float64Array, limit: number): [number, number][] {
  const slabOf = (atom: number): number => Math.floor(frame[3 * atom + 1] / limit);
  const slabs = Map.groupBy(Array(frame.length / 3).keys(), slabOf), pairs: [number, number][] = [];
  for (const [slab, atoms] of slabs) {
    const both = atoms.concat(slabs.get(slab + 1) ?? []).sort((i, j) => frame[3 * i] - frame[3 * j]);
    both.forEach((i, k) => {
      for (let next = k + 1; next < both.length && frame[3 * both[next]] - frame[3 * i] < limit; next++) {
        const j = both[next];
        if (apart(frame, i, frame, j) < limit && Math.min(slabOf(i), slabOf(j)) === slab) {
          pairs.push([Math.min(i, j), Math.max(i, j)]);
        }
      }
    });
  }
  return pairs;
}

export function checkMovie(frames: Float64Array[]): Quality {
  const ends = [frames[0], frames.at(-1)!];
  const atEnds = (i: number, j: number): number[] => ends.map((end) => apart(end, i, end, j));
  const bonds = pairsWithin(ends[0], BONDED).map(([i, j]) => ({
    i,
    j,
    low: Math.min(...atEnds(i, j)),
    high: Math.max(...atEnds(i, j)),
  }));
  const clashes = new Set<string>();
  let bond = 0, step = 0;
  frames.forEach((frame, index) => {
    for (const { i, j, low, high } of bonds) {
      bond = Math.max(bond, low - apart(frame, i, frame, j), apart(frame, i, frame, j) - high);
    }
    for (const [i, j] of pairsWithin(frame, CLASH)) {
      if (Math.min(...atEnds(i, j)) >= CLASH) clashes.add(`${i} ${j}`);
    }
    for (let atom = 0; index > 0 && 3 * atom < frame.length; atom++) {
      step = Math.max(step, apart(frame, atom, frames[index - 1], atom));
    }
  });
  return { bond, clashes: clashes.size, step };
}

/** The same ends, with every atom on a straight line between them. */
export function linearMovie(frames: Float64Array[]): Float64Array[] {
  const [first, last] = [frames[0], frames.at(-1)!];
  return frames.map((_, index) =>
    first.map((value, at) => value + (last[at] - value) * index / (frames.length - 1))
  );
}

/** The best rotation as a quaternion, by repeated squaring of Horn's matrix, and the RMSD that it leaves. */
export function bestFit(from: number[][], to: number[][]): { rmsd: number; rotation: number[] } {
  const [a, b] = [from, to].map((points) => {
    const middle = [0, 1, 2].map((axis) =>
      points.reduce((sum, point) => sum + point[axis], 0) / points.length
    );
    return points.map((point) => point.map((value, axis) => value - middle[axis]));
  });
  const s = (i: number, j: number): number => a.reduce((sum, point, k) => sum + point[i] * b[k][j], 0);
  const squares = [...a, ...b].flat().reduce((sum, value) => sum + value ** 2, 0);
  const trace = s(0, 0) + s(1, 1) + s(2, 2);
  const twist = [s(1, 2) - s(2, 1), s(2, 0) - s(0, 2), s(0, 1) - s(1, 0)];
  const key = [
    [trace, ...twist],
    ...[0, 1, 2].map((i) => [twist[i], ...[0, 1, 2].map((j) => s(i, j) + s(j, i) - (i === j ? trace : 0))]),
  ];
  const dot = (u: number[], v: number[]): number => u.reduce((sum, value, k) => sum + value * v[k], 0);
  let power = key.map((row, i) => row.map((value, j) => value + (i === j ? squares : 0)));
  for (let round = 0; round < 40; round++) {
    const size = Math.hypot(...power.flat());
    power = power.map((row) => power.map((column) => dot(row, column) / size ** 2));
  }
  const longest = power.toSorted((u, v) => dot(v, v) - dot(u, u))[0];
  const rotation = longest.map((value) => value / Math.hypot(...longest));
  const gain = dot(rotation, key.map((row) => dot(row, rotation)));
  return { rmsd: Math.sqrt(Math.max(0, squares - 2 * gain) / a.length), rotation };
}
