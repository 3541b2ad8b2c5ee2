import { EXIT_REQUEUE } from "../protocol/mod.ts";
import { runProgram } from "./programs.ts";
import type { Batch } from "./slurm_script.ts";

/** One element of a job array. Slurm lists a job for some minutes after it has ended. */
export interface Job {
  id: string;
  state: string;
  /** As wait(2) gives it: the exit code is in the second byte, a fatal signal in the first. */
  waitStatus: number;
  reason: string;
  scriptFile: string;
}

const INTERRUPTED_STATES = ["TIMEOUT", "PREEMPTED", "NODE_FAIL", "BOOT_FAIL"];
const ENDED_STATES = [...INTERRUPTED_STATES, "COMPLETED", "CANCELLED", "FAILED", "OUT_OF_MEMORY", "DEADLINE"];

export function hasEnded(job: Job): boolean {
  return ENDED_STATES.includes(job.state);
}

/** Whether the cluster took the job's node away. A job that crashed, or that someone cancelled, stays ended. */
export function wantsRequeue(job: Job): boolean {
  return INTERRUPTED_STATES.includes(job.state) ||
    (job.state === "FAILED" && job.waitStatus === EXIT_REQUEUE << 8);
}

function slurm(command: string[], cwd?: string): Promise<string> {
  // A user's defaults for these two commands would filter our jobs out, or ask questions.
  const env = Object.entries(Deno.env.toObject()).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name));
  return runProgram(command, { cwd, clearEnv: true, env: Object.fromEntries(env) });
}

/** The name stands for the campaign folder, so this also finds what a killed coordinator left. */
function ownJobs(batch: Batch): string[] {
  return [`--user=${Deno.uid()}`, `--name=${batch.jobName}`];
}

export async function listJobs(batch: Batch): Promise<Job[]> {
  const format = "--Format=JobArrayID:|,State:|,exit_code:|,Reason:|,Command:";
  const table = await slurm([
    "squeue",
    "--noheader",
    "--all",
    "--array",
    "--states=all",
    ...ownJobs(batch),
    format,
  ]);
  return table.split("\n").filter(Boolean).map((line) => {
    const [id, state, waitStatus, reason, ...path] = line.split("|");
    return { id, state, waitStatus: Number(waitStatus), reason, scriptFile: path.join("|").trim() };
  });
}

/** Returns the array's id. The options are repeated as arguments, as SBATCH_* variables outrank a script's. */
export async function submitJobs(batch: Batch, count: number): Promise<string> {
  const command = ["sbatch", "--parsable", ...batch.options, `--array=1-${count}`, batch.scriptFile];
  return (await slurm(command, batch.folder)).trim().split(";")[0];
}

export async function requeueJob(job: Job): Promise<void> {
  await slurm(["scontrol", "requeue", job.id]);
}

export async function cancelJobs(jobs: Job[]): Promise<void> {
  if (jobs.length > 0) await slurm(["scancel", "--quiet", ...jobs.map(({ id }) => id)]);
}

export async function cancelAllJobs(batch: Batch): Promise<void> {
  await slurm(["scancel", ...ownJobs(batch)]);
}
