import { printable } from "../../experiments/statistics/format.ts";
import { pause } from "../repeat.ts";
import { countStates, type Site } from "./launcher.ts";
import { arrayOf, isAlive, type Job, lostItsNode, wantsRequeue } from "./slurm_job.ts";
import type { SlurmQueue } from "./slurm_queue.ts";
import { logFile } from "./slurm_script.ts";

/** Kind to a shared controller. */
const LONGEST_POLL_SECONDS = 30;
/** How many answers in a row must lack the jobs, since a controller that restarts may list none. */
const ABSENCES = 4;
/** A job that runs out of time this often, while the campaign gains no result, would do so for ever. */
const FRUITLESS_RUNS = 5;
const LOG_LINES = 5;

/** What is known of the queue when watching starts. */
export interface Submission {
  /** The ids of the jobs that work for this coordinator. */
  expected: Set<string>;
  /** The ids of the jobs that need no more watching. */
  dismissed: Set<string>;
  /** For how long Slurm lists an ended job. */
  listedSeconds: number;
}

function describeState(job: Job): string {
  const state = job.state.toLowerCase();
  if (job.state === "FAILED") {
    return `${state}, ${job.signal ? `signal ${job.signal}` : `exit ${job.exitCode}`}`;
  }
  return job.state === "PENDING" && job.reason !== "None" ? `${state} (${printable(job.reason)})` : state;
}

async function lastLines(file: string): Promise<string> {
  const lines = (await Deno.readTextFile(file).catch(() => "")).split("\n").filter((line) => line.trim());
  return lines.slice(-LOG_LINES).map((line) => `\n  ${printable(line).slice(0, 400)}`).join("");
}

/** Follows a campaign's jobs, and requeues those that were interrupted. */
export class SlurmWatch {
  status = "submitted";
  #absences = 0;
  #lastComplaint = "";
  #lastQuoted = "";
  /** For each job, the campaign's results when it was last requeued, and how often it has ended with no more. */
  readonly #runs = new Map<string, { results: number; fruitless: number }>();

  constructor(
    private readonly queue: SlurmQueue,
    private readonly site: Site,
    private readonly jobs: Submission,
  ) {}

  /** Ends when no job is left. Looks often after a change, and ever less often while nothing happens. */
  async run(signal: AbortSignal): Promise<void> {
    const longest = Math.max(1, Math.min(LONGEST_POLL_SECONDS, this.jobs.listedSeconds / 2));
    for (let seconds = 1; !signal.aborted; await pause(seconds, signal)) {
      const before = this.status;
      try {
        if (!await this.#poll()) return;
      } catch (error) {
        const { message } = error as Error;
        if (message !== this.#lastComplaint && !signal.aborted) {
          this.site.log(`Slurm: ${message}; trying again.`);
        }
        this.#lastComplaint = message;
      }
      seconds = this.status === before ? Math.min(seconds * 1.5, longest) : 1;
    }
  }

  /** False once no job is left. */
  async #poll(): Promise<boolean> {
    const { expected, dismissed } = this.jobs;
    const listed = (await this.queue.list()).filter(({ id }) => !dismissed.has(id));
    const alive = listed.filter(isAlive);
    for (const job of listed) {
      if (isAlive(job)) expected.add(job.id);
      else await this.#dismiss(job, job.state === "COMPLETED" ? undefined : `ended (${describeState(job)})`);
    }
    if (alive.length === 0) return await this.#awaitsUnlisted();
    this.#absences = 0;
    this.status = countStates(
      alive.map((job) => wantsRequeue(job) ? "to requeue" : describeState(job)).sort().reverse(),
    );
    for (const job of alive.filter(wantsRequeue)) await this.#requeue(job);
    return true;
  }

  /** Whether a job that was never seen to end may still be there. */
  async #awaitsUnlisted(): Promise<boolean> {
    const { expected } = this.jobs;
    this.status = expected.size > 0 ? "no jobs listed" : "no jobs left";
    if (expected.size === 0) return false;
    if (++this.#absences < ABSENCES) return true;
    for (const array of new Set([...expected].map(arrayOf))) {
      if (await this.queue.holdsLiveJob(array)) return true;
    }
    this.status = "no jobs left";
    this.site.log(`Slurm: the last jobs have left the queue; their logs are in ${this.queue.batch.folder}`);
    return false;
  }

  async #requeue(job: Job): Promise<void> {
    const results = this.site.view.progress().done;
    const last = this.#runs.get(job.id);
    const fruitless = (last?.results === results ? last.fruitless : 0) + (lostItsNode(job) ? 0 : 1);
    if (fruitless >= FRUITLESS_RUNS) {
      return await this.#dismiss(job, `has run ${fruitless} times while the campaign gained no result`);
    }
    if (await this.queue.requeue(job)) {
      this.#runs.set(job.id, { results, fruitless });
      return this.site.log(`Slurm: requeued job ${job.id}.`);
    }
    const { expected, dismissed } = this.jobs;
    const successor = `${await this.queue.submit(1, new Set([...expected, ...dismissed].map(arrayOf)))}_1`;
    await this.#dismiss(job);
    expected.add(successor);
    this.#runs.set(successor, { results, fruitless });
    this.site.log(`Slurm: job ${job.id} cannot be requeued, so ${successor} takes its place.`);
  }

  async #dismiss({ id, state }: Job, cause?: string): Promise<void> {
    this.jobs.expected.delete(id);
    this.jobs.dismissed.add(id);
    if (!cause) return;
    const log = logFile(this.queue.batch, id);
    const tail = state === "CANCELLED" ? "" : await lastLines(log);
    // The jobs of an array tend to fail alike.
    const quoted = tail === this.#lastQuoted ? "" : tail;
    this.#lastQuoted = tail;
    this.site.log(`Slurm: job ${id} ${cause} and is not replaced; see ${log}${quoted}`);
  }
}
