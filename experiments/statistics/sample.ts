import type { Cell, Run } from "../records.ts";
import { ascending } from "./estimates.ts";
import { type Cost, timeToPath } from "./outcomes.ts";
import { summarise, type Summary } from "./summary.ts";

/** Some figures of each run, in ascending order of `instance`. A cost that a run lacks is NaN. */
export type Columns = Record<"instance" | "time" | "spent" | Cost, Float64Array>;

/**
 * Some runs of one cell. It keeps their times and summary but not the runs, of which a campaign may have
 * millions: `read` fetches them again when they are wanted.
 */
export class Sample {
  readonly cell: Cell;
  /** Every run's time to its first path, ascending, with Infinity for an unsolved run. */
  readonly times: Float64Array;
  readonly summary: Summary;
  /** In any order. */
  readonly read: () => readonly Run[];
  readonly #instanceOf: (run: Run) => number;
  #columns?: Columns;

  /** `instanceOf` gives each run a number of its own, by which it pairs with another contender's. */
  constructor(cell: Cell, read: () => readonly Run[], runs: readonly Run[] = read(), instanceOf = seedOf) {
    this.cell = cell;
    this.read = read;
    this.#instanceOf = instanceOf;
    this.times = ascending(runs.map(timeToPath));
    this.summary = summarise(cell, this.#inOrder(runs), this.times);
  }

  /** In order of seed. Each use reads them afresh. */
  get runs(): Run[] {
    return this.#inOrder(this.read());
  }

  /** Made on first use, since only paired comparisons need them. */
  get columns(): Columns {
    return this.#columns ??= columnsOf(this.runs, this.#instanceOf);
  }

  #inOrder(runs: readonly Run[]): Run[] {
    return runs.toSorted((a, b) => this.#instanceOf(a) - this.#instanceOf(b));
  }
}

function seedOf(run: Run): number {
  return run.seed;
}

function columnsOf(runs: Run[], instanceOf: (run: Run) => number): Columns {
  const column = (read: (run: Run) => number): Float64Array => new Float64Array(runs.map(read));
  const cost = (name: Cost): Float64Array => column((run) => run.solved ? run[name] ?? NaN : NaN);
  return {
    instance: column(instanceOf),
    time: column(timeToPath),
    spent: column((run) => run.solved ? timeToPath(run) : run.seconds),
    length: cost("length"),
    makespan: cost("makespan"),
    flowtime: cost("flowtime"),
  };
}
