import type { Contender, Sample } from "../experiments/statistics/mod.ts";

const SLICE_MS = 8;
let sliceEnds = 0;

/** Maps in short slices. Pages are built on the coordinator's thread, which must keep storing results. */
export async function mapPaced<Item, Value>(
  items: readonly Item[],
  work: (item: Item) => Value,
): Promise<Value[]> {
  const values: Value[] = [];
  for (const item of items) {
    if (performance.now() > sliceEnds) {
      await new Promise((resolve) => setTimeout(resolve));
      sliceEnds = performance.now() + SLICE_MS;
    }
    values.push(work(item));
  }
  return values;
}

/** Keeps what `work` gives for a sample. A cell gets a new sample only when its runs change. */
export function perSample<Value>(work: (sample: Sample) => Value): (contender: Contender) => Value {
  const known = new WeakMap<Sample, Value>();
  return ({ sample }) => {
    if (!known.has(sample)) known.set(sample, work(sample));
    return known.get(sample)!;
  };
}
