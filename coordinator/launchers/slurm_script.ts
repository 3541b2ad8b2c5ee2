import { createHash } from "node:crypto";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import { addressSpaceCheck } from "./address_space.ts";
import { WARNING_SECONDS } from "./slurm_time.ts";
import { workerCommand } from "./worker_command.ts";
import { kitEnvironment, kitName } from "./kit.ts";
import type { Address } from "./launcher.ts";
import { shellCommand } from "../../files/shell.ts";

export interface SlurmPlan {
  jobs: number;
  /** The user's options for sbatch, each `--name` or `--name=value`. */
  options: string[];
  /** For how many seconds a job waits for a coordinator that does not answer. */
  patience?: number;
  /** The most that one task may take, which a job's time limit must allow. */
  taskSeconds?: number;
}

/** Everything that is submitted for a campaign. Files go in `folder`. */
export interface Batch {
  folder: string;
  jobName: string;
  url: string;
  kit: string;
  certCopy?: string;
  options: string[];
  script: string;
  /** Named by the script's content, which tells a queued job that can stay from one that is out of date. */
  scriptFile: string;
}

/** Options that launching depends on, or that would stop sbatch from queueing a job here and returning. */
export const RESERVED_OPTIONS = [
  "array",
  "clusters",
  "job-name",
  "no-requeue",
  "nodes",
  "ntasks",
  "output",
  "signal",
  "test-only",
  "wait",
  "wrap",
];

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 12);
}

/** Resolves links in as much of the path as exists, so every spelling of a folder gives one job name. */
function realPath(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch {
    return join(realPath(dirname(path)), basename(path));
  }
}

/** sbatch reads these lines itself: it knows quotes and backslashes, and expands nothing. */
function directive(option: string): string {
  const [, name, value] = option.match(/^([^=]*=?)(.*)$/)!;
  return `#SBATCH ${name}${/^[\w@%+:,./-]*$/.test(value) ? value : `"${value.replace(/["\\]/g, "\\$&")}"`}`;
}

function reachableUrl(listening: string): string {
  const url = new URL(listening);
  if (url.hostname === "0.0.0.0" || url.hostname === "[::]") url.hostname = hostname();
  return url.origin;
}

export function logFile({ folder }: Batch, jobId: string): string {
  return join(folder, `${jobId}.log`);
}

export function prepareBatch(plan: SlurmPlan, address: Address): Batch {
  const folder = join(realPath(address.dir), "slurm");
  if (/[\\\p{Cc}]/u.test(folder)) {
    throw new InputError(
      `--dir ${
        JSON.stringify(address.dir)
      }: Slurm cannot log to a path with a backslash or a control character`,
    );
  }
  const jobName = `harrier-${digest(folder)}`;
  const url = reachableUrl(address.url);
  const kit = join(folder, kitName());
  const certCopy = address.certFile && join(folder, "certificate.pem");
  const options = [
    ...plan.options,
    `--job-name=${jobName}`,
    `--array=1-${plan.jobs}`,
    "--nodes=1",
    "--ntasks=1",
    "--requeue",
    // B: signals the script's own process.
    `--signal=B:USR2@${WARNING_SECONDS}`,
    `--output=${folder.replaceAll("%", "%%")}/%A_%a.log`,
    "--open-mode=append",
  ];
  const worker = workerCommand({
    url,
    tokenFile: realPath(address.tokenFile),
    caFile: certCopy,
    patience: plan.patience,
    allowPlanners: address.allowPlanners,
    deno: join(kit, "deno"),
    root: kit,
    denoFlags: ["--cached-only"],
  });
  const script = [
    "#!/bin/sh",
    ...options.map(directive),
    `export ${shellCommand(kitEnvironment(url))}`,
    ...addressSpaceCheck(join(kit, "deno")),
    "# Without exec, the signal before the time limit would reach this shell and not the worker.",
    `exec ${shellCommand(worker)} \\`,
    '  --threads "$SLURM_CPUS_ON_NODE" --name "$SLURMD_NODENAME-${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"',
    "",
  ].join("\n");
  const scriptFile = join(folder, `job-${digest(script)}.sh`);
  return { folder, jobName, url, kit, certCopy, options, script, scriptFile };
}
