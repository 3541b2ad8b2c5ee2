import {
  type Claim,
  encodePath,
  figuresSchema,
  PROTOCOL_VERSION,
  type Report,
} from "../../coordinator/protocol/mod.ts";
import { loadProblem } from "../../problems/load.ts";
import { plan } from "../../planner/run/plan.ts";
import { PLANNER_REVISION } from "../../planner/model/result.ts";
import type { Client } from "../../worker/client.ts";
import { claimOf } from "../../worker/outbox.ts";

export type Sample = Pick<Report, "figures" | "path">;

export interface Load {
  workers: number;
  /** The most results in one request. */
  batch: number;
  sample: Sample;
  /** Asked after each reply, with the number of results acknowledged so far. */
  until(acknowledged: number): boolean;
}

/** A real result with its real path, for simulated workers to report for every task. */
export async function sampleResult(model: string): Promise<Sample> {
  const result = await plan(await loadProblem(model), { algorithm: "harf-c", shorten: 0 });
  // A second a task makes the coordinator grant two tasks in advance for each thread.
  const figures = { ...figuresSchema.parse(result), seconds: 1 };
  return { figures, path: encodePath(result.path).toBase64() };
}

/** Workers that speak the real protocol and finish each task at once. Returns the results acknowledged. */
export async function simulateWorkers(
  client: Client,
  { workers, batch, sample, until }: Load,
): Promise<number> {
  let acknowledged = 0;
  await Promise.all(Array.from({ length: workers }, async (_, index) => {
    const worker = { id: crypto.randomUUID(), name: `simulated-${index}`, cpu: "none", threads: batch };
    const { signal } = new AbortController();
    const held: Claim[] = [];
    for (let sequence = 0;; sequence++) {
      const results = held.splice(0, batch).map((claim) => ({ ...claim, ...sample }));
      const { tasks, finished } = await client.sync({
        protocol: PROTOCOL_VERSION,
        revision: PLANNER_REVISION,
        worker,
        sequence,
        idle: Math.max(0, batch - held.length),
        started: [],
        queued: held,
        results,
        failures: [],
        leaving: false,
      }, signal);
      acknowledged += results.length;
      held.push(...tasks.map(claimOf));
      if (finished || (held.length > 0 && until(acknowledged))) return;
    }
  }));
  return acknowledged;
}
