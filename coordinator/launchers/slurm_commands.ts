import { InputError } from "../../planner/model/input_error.ts";
import { runProgram } from "./programs.ts";

/** sbatch itself retries for two minutes when the controller is busy. */
const ANSWER_SECONDS = 180;

/**
 * Defaults of the user's that would hide our jobs, ask questions, make sbatch wait, move a job's log or undo
 * an option that launching depends on. Those that choose resources, such as SBATCH_ACCOUNT, pass.
 */
const IGNORED_VARIABLES = [
  /^(SQUEUE|SCANCEL|SCONTROL)_/,
  /^SBATCH_(ARRAY_INX|CLUSTERS|DEBUG|ERROR|INPUT|JOB_NAME|NO_REQUEUE|OPEN_MODE|OUTPUT|REQUEUE|SIGNAL|WAIT)$/,
  /^SLURM_(BITSTR_LEN|CLUSTERS|DEBUG_FLAGS|EXIT_ERROR|HOSTFILE)$/,
];

/** The cluster that sbatch would submit to, if a variable names one. The first of these outranks the second. */
function chosenCluster(env: Record<string, string>): [variable: string, name: string] | undefined {
  const variable = ["SLURM_CLUSTERS", "SBATCH_CLUSTERS"].find((name) => env[name]);
  if (!variable) return undefined;
  if (!/,|^all$/i.test(env[variable])) return [variable, env[variable]];
  throw new InputError(
    `${variable}=${env[variable]}: a campaign's jobs are watched on one cluster; name one, or unset it`,
  );
}

/** Runs one of Slurm's commands and gives its output. All of them address the same cluster. */
export async function slurm(command: string[], signal?: AbortSignal, cwd?: string): Promise<string> {
  const given = Deno.env.toObject();
  const cluster = chosenCluster(given);
  const env = Object.fromEntries(
    Object.entries(given).filter(([name]) => !IGNORED_VARIABLES.some((pattern) => pattern.test(name))),
  );
  if (cluster) env.SLURM_CLUSTERS = cluster[1];
  try {
    return await runProgram(command, { cwd, clearEnv: true, env, signal, seconds: ANSWER_SECONDS });
  } catch (error) {
    if (!cluster || !(error instanceof InputError)) throw error;
    throw new InputError(`${error.message} (the cluster is chosen by ${cluster.join("=")})`);
  }
}

/** What the cluster's configuration allows. A limit is infinite where scontrol does not tell. */
export interface ClusterLimits {
  /** The most jobs in an array that is numbered from 1, and the setting that says so. */
  arrayJobs: number;
  arraySetting: string;
  /** For how long an ended job is still listed. */
  listedSeconds: number;
}

export function readLimits(configuration: string): ClusterLimits {
  const setting = (pattern: RegExp): number => Number(configuration.match(pattern)?.[1] ?? Infinity);
  const size = setting(/^MaxArraySize\s*=\s*(\d+)/m);
  const tasks = setting(/^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/im);
  return {
    arrayJobs: Math.max(0, Math.min(size - 1, tasks)),
    arraySetting: tasks < size ? `max_array_tasks=${tasks}` : `MaxArraySize=${size}`,
    listedSeconds: setting(/^MinJobAge\s*=\s*(\d+)/m) || Infinity,
  };
}

export async function clusterLimits(signal?: AbortSignal): Promise<ClusterLimits> {
  return readLimits(await slurm(["scontrol", "show", "config"], signal).catch(() => ""));
}
