// Reads what Slurm prints of jobs, from 22.05 on. Sites wrap its commands in scripts that print notices, so
// every line that is not of the expected form is passed over.
import { EXIT_REQUEUE } from "../protocol/mod.ts";

/** One element of a job array. Slurm lists a job for some minutes after it has ended. */
export interface Job extends Outcome {
  id: string;
  reason: string;
  scriptFile: string;
}

export interface Outcome {
  state: string;
  exitCode: number;
  /** The signal that killed the job's script, or 0. */
  signal: number;
}

export const QUEUE_FORMAT = "--Format=JobArrayID:|,State:|,exit_code:|,Reason:|,Command:";

/** Slurm's nodes run Linux, whatever this machine does. */
const SIGUSR2 = 12;

const LOST_NODE_STATES = ["PREEMPTED", "NODE_FAIL", "BOOT_FAIL"];
const ENDED_STATES = [
  ...LOST_NODE_STATES,
  ...["TIMEOUT", "COMPLETED", "CANCELLED", "FAILED", "OUT_OF_MEMORY", "DEADLINE", "REVOKED"],
];

export function hasEnded({ state }: Outcome): boolean {
  return ENDED_STATES.includes(state);
}

export function lostItsNode({ state }: Outcome): boolean {
  return LOST_NODE_STATES.includes(state);
}

/**
 * Whether the job's time or its node was taken away. The warning kills a worker that is still starting.
 * A job that crashed, or that someone cancelled, stays ended.
 */
export function wantsRequeue(job: Outcome): boolean {
  return lostItsNode(job) || job.state === "TIMEOUT" ||
    (job.state === "FAILED" && (job.exitCode === EXIT_REQUEUE || job.signal === SIGUSR2));
}

export function isAlive(job: Outcome): boolean {
  return !hasEnded(job) || wantsRequeue(job);
}

export function arrayOf(jobId: string): string {
  return jobId.split("_")[0];
}

/** squeue 22.05 prints a status of wait(2). Later ones print `CODE:SIGNAL`, as scontrol does, or nothing. */
function readExit(text: string): Omit<Outcome, "state"> {
  const [first, second] = text.split(":").map(Number);
  return second === undefined
    ? { exitCode: first >> 8 & 0xff, signal: first & 0x7f }
    : { exitCode: first, signal: second };
}

/** A reason is free text and a path is the user's, so either may hold a bar; only a path starts with a slash. */
const QUEUE_ROW = /(\d+(?:_\d+|_\[[^\]|]*\]?)?) *\|([A-Z_?]+) *\|(-?\d*(?::\d+)?) *\|(.*?)\|(\/.*|[^|]*)$/;

export function readQueue(table: string): Job[] {
  return table.split(/\r?\n/).flatMap((line) => {
    const [, id, state, exit, reason, scriptFile] = line.match(QUEUE_ROW) ?? [];
    return id ? { id, state, ...readExit(exit), reason: reason.trim(), scriptFile: scriptFile.trim() } : [];
  });
}

/** From `scontrol --oneliner show job`, where a line may stand for many elements of an array. */
export function readOutcomes(records: string): Outcome[] {
  return [...records.matchAll(/\bJobState=(\w+).*? ExitCode=(\d+:\d+)/g)]
    .map(([, state, exit]) => ({ state, ...readExit(exit) }));
}

/** From `sbatch --parsable`, which a wrapper may have called without that option. */
export function readSubmittedId(output: string): string | undefined {
  return [...output.matchAll(/^(?:Submitted batch job )?(\d+)(?:;\S+| on cluster \S+)?\s*$/gm)].at(-1)?.[1];
}
