import { parseCsv } from "../files/csv.ts";
import type { Cell, ModelInfo } from "./records.ts";
import type { Spread } from "./statistics/estimates.ts";

/** A row of Cazals and Feyeux's tables: 50 runs, refined until the limit, then shortened for 30 s. */
export interface PublishedRow {
  model: string;
  algorithm: string;
  delta: number;
  moveProbability: number;
  /** Null where the paper gives none. */
  timeLimit: number | null;
  successRate: number;
  solvedSeconds: Spread;
  length: Spread;
  steeringRate: number;
  nodes: number;
}

export const PUBLISHED_ROWS: readonly PublishedRow[] = parseCsv(
  Deno.readTextFileSync(new URL("../fixtures/paper-results.csv", import.meta.url)),
).map((row) => ({
  model: row.model,
  algorithm: row.algorithm,
  delta: Number(row.delta),
  moveProbability: Number(row.moveProbability),
  timeLimit: row.timeLimit === "" ? null : Number(row.timeLimit),
  successRate: Number(row.successRate),
  solvedSeconds: { mean: Number(row.firstPathSecondsMean), sd: Number(row.firstPathSecondsSd) },
  length: { mean: Number(row.lengthMean), sd: Number(row.lengthSd) },
  steeringRate: Number(row.steeringRate),
  nodes: Number(row.nodes),
}));

/** Settings that a row states, or that only say how long a run goes on. Any other makes another planner. */
const COMPARABLE = new Set([
  ...["algorithm", "delta", "moveProbability"],
  ...["until", "timeLimit", "maxIterations", "memoryLimit", "shorten", "shortenAttempts"],
]);

/** The paper's row for the same built-in model, algorithm, delta and p_r. */
export function publishedFor(model: ModelInfo, { settings, external }: Cell): PublishedRow | undefined {
  if (!model.problem?.builtIn || external || Object.keys(settings).some((name) => !COMPARABLE.has(name))) {
    return;
  }
  return PUBLISHED_ROWS.find((row) =>
    row.model === model.problem?.source && row.algorithm === settings.algorithm &&
    row.delta === settings.delta && row.moveProbability === (settings.moveProbability ?? 1)
  );
}
