import type { Cell, ModelInfo, Run } from "../../experiments/records.ts";

// The order is part of the store's format: a new field goes at the end.
const RUN_FIELDS = [
  "cellId",
  "seed",
  "worker",
  "cpu",
  "revision",
  "solved",
  "stop",
  "firstPathSeconds",
  "seconds",
  "iterations",
  "steered",
  "nodes",
  "rawLength",
  "length",
  "lengthOverTime",
  "error",
] as const satisfies (keyof Run)[];

/** One line of the journal. A task's first `run` stands, unless a `retry` clears it. */
export type Entry =
  | ["model", ModelInfo]
  | ["cell", Cell]
  | ["run", unknown[]]
  | ["retry", { cellId: string; seed: number }];

export function runEntry(run: Run): Entry {
  const values = RUN_FIELDS.map((field) => run[field]);
  return ["run", run.error === undefined ? values.slice(0, -1) : values];
}

export function readRun(values: unknown[]): Run {
  const run: Record<string, unknown> = {};
  for (let i = 0; i < values.length; i++) run[RUN_FIELDS[i]] = values[i];
  return run as unknown as Run;
}
