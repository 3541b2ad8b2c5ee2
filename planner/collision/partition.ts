import { clear, include } from "../geometry/box_tree.ts";

const BINS = 12;
/** Beyond this depth pieces are halved by count, which bounds the kernel's recursion on any input. */
const MAX_UNEVEN_DEPTH = 40;

export function halfArea(box: Float64Array): number {
  const x = box[3] - box[0], y = box[4] - box[1], z = box[5] - box[2];
  // The last term ranks boxes that have no area, such as those of points in a line.
  return x * y + y * z + z * x + 0.05 * (x * x + y * y + z * z);
}

const running = new Float64Array(6), binBoxes = new Float64Array(6 * BINS);
const binCounts = new Int32Array(BINS), upperCosts = new Float64Array(BINS);

function binOf(boxes: Float64Array, piece: number, bounds: Float64Array, axis: number): number {
  const centre = (boxes[6 * piece + axis] + boxes[6 * piece + 3 + axis]) / 2;
  return Math.min(BINS - 1, (centre - bounds[axis]) / (bounds[3 + axis] - bounds[axis]) * BINS | 0);
}

/**
 * Parts the pieces `from` to `until` of `order`, whose boxes lie in `bounds`, where the two halves' surface
 * areas, weighted by their counts, are least. Returns where the second half starts.
 */
export function partition(
  order: Int32Array,
  from: number,
  until: number,
  boxes: Float64Array,
  bounds: Float64Array,
  depth: number,
): number {
  let leastCost = Infinity, bestAxis = 0, bestBin = 0;
  for (let axis = 0; axis < 3 && depth < MAX_UNEVEN_DEPTH; axis++) {
    binCounts.fill(0);
    for (let bin = 0; bin < BINS; bin++) clear(binBoxes, bin);
    for (let i = from; i < until; i++) {
      const bin = binOf(boxes, order[i], bounds, axis);
      binCounts[bin]++;
      include(binBoxes, bin, boxes, order[i]);
    }
    clear(running, 0);
    for (let bin = BINS - 1, count = 0, cost = Infinity; bin > 0; bin--) {
      if (binCounts[bin]) {
        include(running, 0, binBoxes, bin);
        count += binCounts[bin];
        cost = count * halfArea(running);
      }
      upperCosts[bin] = cost;
    }
    clear(running, 0);
    for (let bin = 1, count = 0; bin < BINS; bin++) {
      if (!binCounts[bin - 1]) continue;
      include(running, 0, binBoxes, bin - 1);
      count += binCounts[bin - 1];
      const cost = count * halfArea(running) + upperCosts[bin];
      if (cost >= leastCost) continue;
      leastCost = cost;
      bestAxis = axis;
      bestBin = bin;
    }
  }
  if (leastCost === Infinity) return from + until >> 1;
  let middle = from;
  for (let i = from; i < until; i++) {
    const piece = order[i];
    if (binOf(boxes, piece, bounds, bestAxis) >= bestBin) continue;
    order[i] = order[middle];
    order[middle++] = piece;
  }
  return middle;
}
