import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export interface WorkerLaunch {
  url: string;
  /** `-` for the first line of standard input. */
  tokenFile: string;
  threads?: number;
  name?: string;
  /** Stop when standard input closes. */
  attached?: boolean;
  caFile?: string;
  patience?: number;
  /** Let it run the campaign's own planners, which may then do all that their user may. */
  allowPlanners?: boolean;
  /** The Deno binary and Harrier's folder on the worker's machine. By default, this process's. */
  deno?: string;
  root?: string;
  denoFlags?: string[];
}

const ROOT = resolve(fileURLToPath(new URL("../..", import.meta.url)));

/**
 * A worker's command line, program first. It may reach one address and read its own code and credentials;
 * it may not write a file, nor start a process unless it is to run planners. Whoever runs it starts it again
 * when it exits with EXIT_REQUEUE.
 */
export function workerCommand(launch: WorkerLaunch): string[] {
  const { url, tokenFile, threads, name, attached, caFile, patience, root = ROOT, denoFlags = [] } = launch;
  const { hostname, port, protocol } = new URL(url);
  const readable = [root, tokenFile, caFile].filter((path): path is string => !!path && path !== "-");
  const flags = { "token-file": tokenFile, threads, name, "ca-file": caFile, patience };
  return [
    launch.deno ?? Deno.execPath(),
    "run",
    "--no-prompt",
    `--config=${join(root, "deno.json")}`,
    ...denoFlags,
    `--allow-net=${hostname}:${port || (protocol === "https:" ? 443 : 80)}`,
    // In a list of paths, Deno reads a doubled comma as a comma.
    `--allow-read=${readable.map((path) => path.replaceAll(",", ",,")).join(",")}`,
    "--allow-env=INIT_CWD,HARRIER_TOKEN,NO_PROXY,SLURM_CPUS_PER_TASK",
    "--allow-sys=hostname,cpus",
    ...launch.allowPlanners ? ["--allow-run"] : [],
    join(root, "cli", "main.ts"),
    "worker",
    url,
    "--exit-on-hang",
    ...Object.entries(flags).flatMap(([flag, value]) => value === undefined ? [] : `--${flag}=${value}`),
    ...attached ? ["--attached"] : [],
    ...launch.allowPlanners ? ["--allow-planners"] : [],
  ];
}
