import type { Points } from "./points.ts";

/** Cells grow beyond the cutoff rather than outnumber the points by more than this. */
const CELLS_A_POINT = 8;

/** Points sorted into cubic cells, with x running fastest and a border of empty cells all round. */
interface CellList {
  columns: number;
  rows: number;
  /** Where each cell's points begin in `order`. */
  starts: Int32Array;
  order: Int32Array;
  /** Of the points in that order. */
  cells: Int32Array;
  sorted: Points;
}

function sortIntoCells(points: Points, members: ArrayLike<number>, cutoff: number): CellList {
  const count = members.length, low = [Infinity, Infinity, Infinity], high = low.map((value) => -value);
  for (let k = 0; k < count; k++) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], points[3 * members[k] + axis]);
      high[axis] = Math.max(high[axis], points[3 * members[k] + axis]);
    }
  }
  const across = (side: number): number[] =>
    low.map((value, axis) => Math.floor((high[axis] - value) / side) + 3);
  let side = cutoff;
  while (across(side).reduce((a, b) => a * b) > CELLS_A_POINT * count + 1000) side *= 1.26;
  const [columns, rows, layers] = across(side);

  const starts = new Int32Array(columns * rows * layers + 2), unsorted = new Int32Array(count);
  for (let k = 0; k < count; k++) {
    const at = 3 * members[k];
    const x = Math.floor((points[at] - low[0]) / side) + 1;
    const y = Math.floor((points[at + 1] - low[1]) / side) + 1;
    const z = Math.floor((points[at + 2] - low[2]) / side) + 1;
    unsorted[k] = x + columns * (y + rows * z);
    starts[unsorted[k] + 2]++;
  }
  for (let cell = 2; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const order = new Int32Array(count), cells = new Int32Array(count), sorted = new Float64Array(3 * count);
  for (let k = 0; k < count; k++) {
    const place = starts[unsorted[k] + 1]++;
    order[place] = members[k];
    cells[place] = unsorted[k];
    for (let axis = 0; axis < 3; axis++) sorted[3 * place + axis] = points[3 * members[k] + axis];
  }
  return { columns, rows, starts, order, cells, sorted };
}

/** Every pair of the members that is nearer than `cutoff`, once, as two indices in turn, the lower first. */
export function nearPairs(points: Points, members: ArrayLike<number>, cutoff: number): Int32Array {
  if (members.length === 0) return new Int32Array();
  const { columns, rows, starts, order, cells, sorted } = sortIntoCells(points, members, cutoff);
  const layer = columns * rows, limit = cutoff * cutoff;
  // Half of the 27 cells around a point, as five runs of cells that lie side by side in memory.
  const runs = [0, columns, layer - columns, layer, layer + columns];
  let pairs = new Int32Array(8 * members.length), size = 0;
  for (let a = 0; a < order.length; a++) {
    const x = sorted[3 * a], y = sorted[3 * a + 1], z = sorted[3 * a + 2];
    for (let run = 0; run < runs.length; run++) {
      const middle = cells[a] + runs[run], end = starts[middle + 2];
      for (let b = run === 0 ? a + 1 : starts[middle - 1]; b < end; b++) {
        const dx = sorted[3 * b] - x, dy = sorted[3 * b + 1] - y, dz = sorted[3 * b + 2] - z;
        if (dx * dx + dy * dy + dz * dz >= limit) continue;
        if (size === pairs.length) {
          const full = pairs;
          (pairs = new Int32Array(2 * size)).set(full);
        }
        pairs[size++] = Math.min(order[a], order[b]);
        pairs[size++] = Math.max(order[a], order[b]);
      }
    }
  }
  return pairs.subarray(0, size);
}

/** The same pairs one at a time, off the hot path. */
export function* eachNearPair(
  points: Points,
  members: ArrayLike<number>,
  cutoff: number,
): Generator<[number, number]> {
  const pairs = nearPairs(points, members, cutoff);
  for (let at = 0; at < pairs.length; at += 2) yield [pairs[at], pairs[at + 1]];
}
