import { lookup } from "node:dns/promises";
import { join } from "node:path";
import { buildKit } from "./kit.ts";
import { countStates, type Launched, type Site } from "./launcher.ts";
import { pause } from "../repeat.ts";
import {
  cancelAllJobs,
  cancelJobs,
  hasEnded,
  type Job,
  listJobs,
  requeueJob,
  submitJobs,
  wantsRequeue,
} from "./slurm_queue.ts";
import { type Batch, prepareBatch, type SlurmPlan } from "./slurm_script.ts";

/** Kind to a shared controller, and well within the five minutes for which it lists an ended job. */
const LONGEST_POLL_SECONDS = 30;
const STOP_SECONDS = 15;

function isAlive(job: Job): boolean {
  return !hasEnded(job) || wantsRequeue(job);
}

function describeState(job: Job): string {
  if (wantsRequeue(job)) return "to requeue";
  const state = job.state.toLowerCase();
  return job.state === "PENDING" && job.reason !== "None" ? `${state} (${job.reason})` : state;
}

async function warnOfLoopback(batch: Batch, site: Site): Promise<void> {
  const host = new URL(batch.url).hostname.replace(/^\[|\]$/g, "");
  const listening = new URL(site.url).origin === batch.url ? await lookup(host).catch(() => null) : null;
  if (listening && /^(127\.|::1$)/.test(listening.address)) {
    site.log(
      `Slurm: ${host} is a loopback address, which other nodes cannot reach; give them one with --host.`,
    );
  }
}

/** Removes the kits and scripts other than `kept`. Logs stay. */
async function tidy(batch: Batch, kept: string[]): Promise<void> {
  for await (const { name } of Deno.readDir(batch.folder)) {
    const path = join(batch.folder, name);
    if (/^(kit|job)-[0-9a-f]{12}(\.sh|\.partial)?$/.test(name) && !kept.includes(path)) {
      // A network file system refuses while a node still has the binary open; the next run tries again.
      await Deno.remove(path, { recursive: true }).catch(() => {});
    }
  }
}

/**
 * Jobs that a killed coordinator left keep their place in the queue, unless their script is out of date.
 * Returns the ids of the earlier jobs that are not kept.
 */
async function fillQueue(plan: SlurmPlan, batch: Batch, site: Site): Promise<Set<string>> {
  const earlier = await listJobs(batch);
  const left = earlier.filter(isAlive);
  const kept = left.filter((job) => job.scriptFile === batch.scriptFile).slice(0, plan.jobs);
  const outdated = left.filter((job) => !kept.includes(job) && !hasEnded(job));

  await Deno.mkdir(batch.folder, { recursive: true });
  await buildKit(batch.kit);
  await Deno.writeTextFile(batch.scriptFile, batch.script);
  if (site.certFile && batch.certCopy) {
    await Deno.writeFile(batch.certCopy, await Deno.readFile(site.certFile));
  }

  await cancelJobs(outdated);
  if (outdated.length > 0) site.log(`Slurm: outdated jobs of an earlier run cancelled: ${outdated.length}.`);
  if (kept.length > 0) site.log(`Slurm: jobs of an earlier run kept: ${kept.length}.`);
  const missing = plan.jobs - kept.length;
  if (missing > 0) {
    const id = await submitJobs(batch, missing);
    site.log(
      `Slurm: submitted array ${id}_[1-${missing}] as ${batch.jobName}; logs are in ${batch.folder}`,
    );
  }
  await tidy(batch, [batch.kit, batch.scriptFile]);
  return new Set(earlier.filter((job) => !kept.includes(job)).map(({ id }) => id));
}

class SlurmJobs implements Launched {
  readonly exhausted: Promise<void>;
  #status = "submitted";
  #lastComplaint = "";
  readonly #stopping = new AbortController();

  /** `dismissed` holds the jobs that need no more watching. */
  constructor(
    private readonly batch: Batch,
    private readonly site: Site,
    private readonly dismissed: Set<string>,
  ) {
    this.exhausted = this.#watch();
  }

  status(): string {
    return `Slurm: ${this.#status}`;
  }

  /** Looks often after a change, and ever less often while nothing happens. */
  async #watch(): Promise<void> {
    const { signal } = this.#stopping;
    for (let seconds = 1; !signal.aborted; await pause(seconds, signal)) {
      const before = this.#status;
      try {
        if (await this.#poll() === 0) return;
      } catch (error) {
        const { message } = error as Error;
        if (message !== this.#lastComplaint) this.site.log(`Slurm: ${message}; trying again.`);
        this.#lastComplaint = message;
      }
      seconds = this.#status === before ? Math.min(seconds * 1.5, LONGEST_POLL_SECONDS) : 1;
    }
  }

  /** Returns how many jobs are left. */
  async #poll(): Promise<number> {
    const jobs = (await listJobs(this.batch)).filter(({ id }) => !this.dismissed.has(id));
    const alive = jobs.filter(isAlive);
    for (const job of jobs.filter((job) => !isAlive(job))) {
      this.dismissed.add(job.id);
      if (job.state === "COMPLETED") continue;
      const log = join(this.batch.folder, `${job.id}.log`);
      this.site.log(`Slurm: job ${job.id} ended (${describeState(job)}) and is not replaced; see ${log}`);
    }
    this.#status = countStates(alive.map(describeState).sort().reverse()) || "no jobs left";
    for (const job of alive.filter(wantsRequeue)) {
      if (this.#stopping.signal.aborted) break;
      await requeueJob(job);
      this.site.log(`Slurm: requeued job ${job.id}.`);
    }
    return alive.length;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.exhausted;
    try {
      await cancelAllJobs(this.batch);
      for (const end = Date.now() + STOP_SECONDS * 1000; Date.now() < end; await pause(0.5)) {
        if ((await listJobs(this.batch)).every(hasEnded)) return await tidy(this.batch, []);
      }
    } catch (error) {
      this.site.log(
        `Slurm: ${(error as Error).message}; end the jobs with: scancel --name=${this.batch.jobName}`,
      );
    }
  }
}

export async function launchOnSlurm(plan: SlurmPlan, site: Site): Promise<Launched> {
  const batch = prepareBatch(plan, site);
  await warnOfLoopback(batch, site);
  return new SlurmJobs(batch, site, await fillQueue(plan, batch, site));
}
