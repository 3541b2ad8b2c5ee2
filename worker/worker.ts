import { cpus } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import {
  MAX_NAME_LENGTH,
  PLANNER_ROUTE,
  PROTOCOL_VERSION,
  type SyncReply,
  type WorkerInfo,
} from "../coordinator/protocol/mod.ts";
import type { PlannerBundle } from "../experiments/records.ts";
import { PLANNER_REVISION } from "../planner/model/result.ts";
import { Alarm } from "./alarm.ts";
import { backoffMs, type Client, Unavailable } from "./client.ts";
import { LoadWatch } from "./load_watch.ts";
import { claimOf, Outbox } from "./outbox.ts";
import type { ThreadOptions } from "./planning_thread.ts";
import { Pool } from "./pool.ts";

/** How long a planned stop may spend sending its results. */
const LEAVING_MS = 10_000;
/** With work in hand, a result waits this long for company. */
const LINGER_MS = 500;

export interface WorkerOptions extends Omit<ThreadOptions, "onHang"> {
  name: string;
  threads: number;
  /** Seconds without an answer after which to give up. */
  patience: number;
  /** Asks for a planned stop. */
  signal: AbortSignal;
  /** After a thread hangs, finish the running tasks and end as `hung`. */
  exitOnHang?: boolean;
  allowPlanners?: boolean;
  log(line: string): void;
}

export type WorkerEnd = "finished" | "stopped" | "unreachable" | "hung";

/** Leases tasks, runs them and reports, until the campaign ends. Throws InputError if it is refused. */
export async function runWorker(client: Client, options: WorkerOptions): Promise<WorkerEnd> {
  await using session = new Session(client, options);
  return await session.work() ?? await session.leave();
}

class Session implements AsyncDisposable {
  #info: WorkerInfo;
  #pool: Pool;
  #outbox: Outbox;
  #sequence = 0;
  #closed = new AbortController();
  /** The length of the queue at which to ask for more. */
  #lowWater = 0;
  #alarm = new Alarm();
  #draining = false;

  constructor(private client: Client, private options: WorkerOptions) {
    const { name, threads, allowPlanners, log } = options;
    const { signal } = this.#closed;
    const cpu = (cpus()[0]?.model.trim() || Deno.build.arch).slice(0, MAX_NAME_LENGTH);
    this.#info = { id: crypto.randomUUID(), name, cpu, threads, allowsPlanners: allowPlanners };
    const load = new LoadWatch(log);
    this.#outbox = new Outbox(async (claim, upload, path) => {
      for (let i = 0; i < upload.pieces; i++) {
        await this.#persist(() => client.piece(claim, upload, path, i, signal));
      }
    }, () => this.#alarm.ringWithin(this.#lingerMs()));
    this.#pool = new Pool({
      ...options,
      fetchModel: (modelHash) => this.#persist(() => client.problem(modelHash, signal)),
      fetchPlanner: allowPlanners
        ? (hash) =>
          this.#persist(() => client.get(`${PLANNER_ROUTE}/${hash}`, signal) as Promise<PlannerBundle>)
        : undefined,
      onHang: () => this.#onHang(),
      onEnd: (task, outcome) => {
        if (!(outcome instanceof Error) && !task.outside) load.add(outcome.figures);
        this.#outbox.add(task, outcome);
        this.#alarm.ringWithin(this.#lingerMs());
      },
    });
  }

  /** Undefined when a stop is asked for. */
  async work(): Promise<WorkerEnd | undefined> {
    const { signal, patience, log } = this.options;
    let [failures, silentSince, complaint] = [0, Infinity, ""];
    while (!signal.aborted) {
      try {
        const leaving = this.#draining;
        const { finished, nextSyncSeconds, tasks } = await this.#sync(leaving, signal);
        if (complaint) log("The coordinator is back.");
        [failures, silentSince, complaint] = [0, Infinity, ""];
        if (finished) return "finished";
        if (leaving && this.#pool.running.length === 0 && this.#outbox.size === 0) return "hung";
        if (tasks.length > 0) this.#lowWater = Math.floor(this.#pool.queued.length / 2);
        if (this.#outbox.hasReady) this.#alarm.ringWithin(this.#lingerMs());
        await this.#alarm.wait(1000 * nextSyncSeconds, signal);
      } catch (error) {
        if (!(error instanceof Unavailable)) throw error;
        if (signal.aborted) break;
        silentSince = error.answered ? Infinity : Math.min(silentSince, performance.now());
        if (performance.now() - silentSince > 1000 * patience) return "unreachable";
        // One dropped request is not worth a line.
        if (++failures > 1 && !complaint) {
          log(`${complaint = error.message}. Holding results and trying again.`);
        }
        await delay(backoffMs(failures), undefined, { signal }).catch(() => {});
      }
    }
  }

  /** Sends the results in hand, and hands back every other lease by no longer listing it. */
  async leave(): Promise<WorkerEnd> {
    this.#pool.close();
    const deadline = AbortSignal.timeout(LEAVING_MS);
    for (let failures = 0; failures < 3 && !deadline.aborted;) {
      try {
        await this.#sync(true, deadline);
        if (this.#outbox.size === 0) break;
        if (!this.#outbox.hasReady) await delay(50);
      } catch (error) {
        if (!(error instanceof Unavailable)) throw error;
        await delay(backoffMs(++failures));
      }
    }
    if (this.#outbox.size > 0) {
      this.options.log(`${this.#outbox.size} unsent results will be computed again.`);
    }
    return "stopped";
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#closed.abort();
    await this.#pool.close();
  }

  async #sync(leaving: boolean, signal: AbortSignal): Promise<SyncReply> {
    if (leaving) this.#pool.queued = [];
    const batch = this.#outbox.batch();
    const reply = await this.client.sync({
      protocol: PROTOCOL_VERSION,
      revision: PLANNER_REVISION,
      worker: this.#info,
      sequence: this.#sequence++,
      idle: this.#pool.idle,
      started: [...this.#pool.running.map(claimOf), ...batch.held],
      queued: this.#pool.queued.map(claimOf),
      results: batch.results,
      failures: batch.failures,
      leaving,
    }, signal);
    this.#outbox.acknowledge(batch, reply.resend);
    this.#pool.drop(new Set(reply.drop));
    this.#pool.add(reply.tasks);
    if (reply.notice) this.options.log(reply.notice);
    return reply;
  }

  #onHang(): void {
    const { exitOnHang, log } = this.options;
    if (!exitOnHang) {
      return log("A hung thread was replaced. It may keep a core busy until this worker is restarted.");
    }
    log("A thread hung. To free its core, this worker will exit once its running tasks are done.");
    this.#draining = true;
    this.#pool.queued = [];
  }

  #lingerMs(): number {
    return this.#pool.queued.length <= this.#lowWater ? 0 : LINGER_MS;
  }

  /** Repeats a transfer for as long as the worker lives. */
  async #persist<Value>(request: () => Promise<Value>): Promise<Value> {
    for (let failures = 1;; failures++) {
      try {
        return await request();
      } catch (error) {
        if (!(error instanceof Unavailable)) throw error;
        await delay(backoffMs(failures), undefined, { signal: this.#closed.signal });
      }
    }
  }
}
