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
  "cpuSeconds",
  "makespan",
  "flowtime",
  "deltaUsed",
  "instanceHash",
  "plannerSeconds",
  "metrics",
  "fault",
  "pathBy",
] as const satisfies (keyof Run)[];

/** Where an optional field is absent, JSON has null. Null is a value of its own in the other fields. */
const IS_OPTIONAL = RUN_FIELDS.map((field, index) =>
  index >= RUN_FIELDS.indexOf("error") && field !== "makespan" && field !== "flowtime"
);

/** One line of the journal. A task's first `run` stands, unless `retry` clears it or it is `superseded`. */
export type Entry =
  | ["model", ModelInfo]
  | ["cell", Cell]
  | ["run", unknown[]]
  | ["superseded", unknown[]]
  | ["retry", { cellId: string; seed: number }];

export function runEntry(run: Run, kind: "run" | "superseded" = "run"): Entry {
  const values = RUN_FIELDS.map((field) => run[field]);
  while (values.at(-1) === undefined) values.pop();
  return [kind, values];
}

export function readRun(values: unknown[]): Run {
  const run: Record<string, unknown> = {};
  for (let i = 0; i < values.length; i++) {
    if (!IS_OPTIONAL[i] || (values[i] ?? null) !== null) run[RUN_FIELDS[i]] = values[i];
  }
  return run as unknown as Run;
}
