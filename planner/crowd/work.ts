import { interruptibly } from "../kernels/mod.ts";
import type { PlanProgress } from "../model/result.ts";
import type { Clock } from "../timing/clock.ts";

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

/** Drives the work until it ends or `isSpent`, and reports between slices. Undefined if it was cut short. */
export function* paced<Result>(
  work: Work<Result>,
  clock: Clock,
  isSpent: () => boolean,
  progress: () => PlanProgress,
): Generator<PlanProgress, Result | undefined, void> {
  const step = (): IteratorResult<void, Result> => work.next();
  const isOver = (): boolean => {
    clock.read();
    return isSpent();
  };
  try {
    while (!isOver()) {
      if (clock.sliceOver) {
        yield progress();
        clock.resume();
        continue;
      }
      const { done, value } = interruptibly(isOver, step);
      if (done) return value;
    }
  } finally {
    work.return(undefined as Result);
  }
}

/** Does all of the work at once. */
export function complete<Result>(work: Work<Result>): Result {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}
