import { InputError } from "../../planner/model/input_error.ts";
import { slurm } from "./slurm_commands.ts";
import {
  arrayOf,
  isAlive,
  type Job,
  QUEUE_FORMAT,
  readOutcomes,
  readQueue,
  readSubmittedId,
} from "./slurm_job.ts";
import type { Batch } from "./slurm_script.ts";
import { readTimeLimit } from "./slurm_time.ts";

export const ARRAY_HINT = "ask for fewer jobs with --slurm, and give each more CPUs with --cpus-per-task";

/** A campaign's jobs in Slurm's queue. The signal cuts short a command that is under way. */
export class SlurmQueue {
  constructor(readonly batch: Batch, private readonly signal?: AbortSignal) {}

  async list(): Promise<Job[]> {
    return readQueue(await this.#squeue("--array", "--states=all", QUEUE_FORMAT));
  }

  /** The shortest time limit, in seconds, that Slurm has given a job which is still to end. */
  async timeLimit(): Promise<number> {
    const lines = (await this.#squeue("--Format=JobArrayID:|,TimeLimit:").catch(() => "")).split("\n");
    const limits = lines.map((line) => readTimeLimit(line.match(/^\d\S*\|(\S+)\s*$/)?.[1] ?? "") ?? Infinity);
    return limits.reduce((a, b) => Math.min(a, b));
  }

  /** A second opinion, from scontrol, on an array that squeue does not list. */
  async holdsLiveJob(array: string): Promise<boolean> {
    try {
      return readOutcomes(await this.#run("scontrol", "--oneliner", "show", "job", array)).some(isAlive);
    } catch (error) {
      if (/Invalid job id/.test((error as Error).message)) return false;
      throw error;
    }
  }

  /** Returns the new array's id. `earlier` has the ids of the arrays that were there before. */
  async submit(count: number, earlier: ReadonlySet<string>): Promise<string> {
    const { options, scriptFile, folder } = this.batch;
    // The options are repeated as arguments, as SBATCH_* variables outrank a script's.
    const command = ["sbatch", "--parsable", ...options, `--array=1-${count}`, scriptFile];
    const output = await slurm(command, this.signal, folder).catch((error) => {
      if (!/Invalid job array|job submit limit|MaxSubmitJob/.test(error.message)) throw error;
      throw new InputError(
        `${error.message}\nThe cluster may not take ${count} jobs at once; ${ARRAY_HINT}.`,
      );
    });
    // A notice may hold a number, and --quiet prints none, so the queue has the last word.
    const printed = readSubmittedId(output);
    const listed = (await this.list().catch(() => [])).map(({ id }) => arrayOf(id))
      .filter((array) => !earlier.has(array));
    const id = printed && listed.includes(printed) ? printed : listed.at(-1) ?? printed;
    if (id === undefined) {
      throw new InputError(`sbatch queued no job; it said: ${output.trim() || "nothing"}`);
    }
    return id;
  }

  /** False if Slurm never will: the site forbids it, or has forgotten the job. */
  async requeue({ id }: Job): Promise<boolean> {
    try {
      await this.#run("scontrol", "requeue", id);
    } catch (error) {
      const { message } = error as Error;
      if (/presently disabled|Invalid job id|permission denied/i.test(message)) return false;
      // Slurm may have requeued the job by itself meanwhile.
      if (!/pending execution/.test(message)) throw error;
    }
    return true;
  }

  async cancel(jobs: Job[]): Promise<void> {
    if (jobs.length > 0) await this.#run("scancel", "--quiet", ...jobs.map(({ id }) => id));
  }

  async cancelAll(): Promise<void> {
    await this.#run("scancel", ...this.#ownJobs());
  }

  /** The name stands for the campaign folder, so this also finds what a killed coordinator left. */
  #ownJobs(): string[] {
    return [`--user=${Deno.uid()}`, `--name=${this.batch.jobName}`];
  }

  #squeue(...flags: string[]): Promise<string> {
    return this.#run("squeue", "--noheader", "--all", ...this.#ownJobs(), ...flags);
  }

  #run(...command: string[]): Promise<string> {
    return slurm(command, this.signal);
  }
}
