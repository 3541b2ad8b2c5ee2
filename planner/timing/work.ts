/** A computation that pauses after every small step. Whoever drives it keeps the time, and may abandon it. */
export type Work<Result = void> = Generator<void, Result, void>;

/** Calls `step` for 0 to `count` - 1, pausing after each batch. */
export function* inBatches(count: number, batch: number, step: (index: number) => void): Work {
  for (let first = 0; first < count; first += batch) {
    runBatch(first, Math.min(first + batch, count), step);
    yield;
  }
}

function runBatch(from: number, until: number, step: (index: number) => void): void {
  for (let index = from; index < until; index++) step(index);
}

/** As an array's `every`, with pauses. */
export function* every<Item>(items: Item[], test: (item: Item) => boolean): Work<boolean> {
  for (let index = 0; index < items.length; index++) {
    if (!test(items[index])) return false;
    if (index % 256 === 255) yield;
  }
  return true;
}

/** Does all of the work at once. */
export function complete<Result>(work: Work<Result>, atPause?: () => void): Result {
  for (;; atPause?.()) {
    const { done, value } = work.next();
    if (done) return value;
  }
}
