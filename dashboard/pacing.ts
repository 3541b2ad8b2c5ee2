import {
  type Contender,
  type Group,
  groupStepwise,
  poolStepwise,
  type Sample,
  type Steps,
  type VersionedData,
} from "../experiments/statistics/mod.ts";

const SLICE_MS = 8;
let sliceEnds = 0;

/** Gives way once a slice is used up: pages are built on the coordinator's thread, which must keep storing results. */
async function giveWay(): Promise<void> {
  if (performance.now() < sliceEnds) return;
  await new Promise((resolve) => setTimeout(resolve));
  sliceEnds = performance.now() + SLICE_MS;
}

async function finishPaced<Result>(steps: Steps<Result>): Promise<Result> {
  while (true) {
    const { done, value } = steps.next();
    if (done) return value;
    await giveWay();
  }
}

const latestGrouping = new WeakMap<VersionedData, Promise<Group[]>>();

/** Readers take turns, so that each finds the cells that the one before has summarised. */
export function currentGroups(data: VersionedData): Promise<Group[]> {
  const group = async (): Promise<Group[]> => {
    const groups = await finishPaced(groupStepwise(data));
    // The pools are kept with the groups, so pages find them ready.
    await finishPaced(poolStepwise(groups));
    return groups;
  };
  const grouping = latestGrouping.get(data)?.then(group, group) ?? group();
  latestGrouping.set(data, grouping);
  return grouping;
}

export async function mapPaced<Item, Value>(
  items: readonly Item[],
  work: (item: Item) => Value,
): Promise<Value[]> {
  const values: Value[] = [];
  for (const item of items) {
    await giveWay();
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
