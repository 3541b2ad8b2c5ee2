import type { Command } from "../libraries/commander.ts";
import { resolve } from "node:path";
import type { LaunchPlan } from "../coordinator/launchers/mod.ts";
import { RESERVED_OPTIONS, type SlurmPlan } from "../coordinator/launchers/slurm_script.ts";
import type { SshHost, SshPlan } from "../coordinator/launchers/ssh_commands.ts";
import { MAX_THREADS } from "../coordinator/protocol/mod.ts";
import { InputError } from "../planner/model/input_error.ts";
import { seconds, wholeNumber } from "./number_flags.ts";

/** The largest array that Slurm can be set to take. */
const MAX_JOBS = 4_000_000;

export interface LaunchOptions {
  slurm?: string;
  partition?: string;
  time?: string;
  account?: string;
  cpusPerTask?: string;
  sbatch?: string[];
  ssh?: string;
  sshConfig?: string;
  caFile?: string;
  tlsCert?: string;
  patience?: number;
  dryRun?: boolean;
}

export function addLaunchFlags(command: Command): void {
  command
    .option("--slurm <N>", "submit N workers as a Slurm job array")
    .option("--partition <NAME>", "Slurm partition")
    .option("--time <LIMIT>", "Slurm time limit of a job, after which it is requeued")
    .option("--account <NAME>", "Slurm account")
    .option("--cpus-per-task <N>", "CPUs, and so planning threads, of each Slurm job")
    .option(
      "--sbatch <OPTION>",
      "another option for sbatch, as in --sbatch=--mem=4G (repeatable)",
      (option: string, earlier: string[] = []) => [...earlier, option],
    )
    .option("--ssh <HOSTS>", "start workers over ssh on [user@]host[:threads],...")
    .option("--ssh-config <FILE>", "ssh configuration to use in place of ~/.ssh/config")
    .option("--ca-file <FILE>", "the PEM certificate of the private authority that signed --tls-cert")
    .option(
      "--patience <S>",
      "how long launched workers wait for a lost coordinator (default: 3600 on Slurm, 120 over ssh)",
      seconds("--patience", 0),
    )
    .option("--dry-run", "print the batch script or the ssh commands, and start nothing");
}

function checkSbatchOption(option: string): void {
  const name = option.match(/^--([a-z][a-z-]*)(=\P{Cc}+)?$/u)?.[1];
  if (name === undefined) {
    throw new InputError(
      `${JSON.stringify(option)}: an option for sbatch is --name or --name=value, on one line`,
    );
  }
  // sbatch also takes any unambiguous start of a name.
  const reserved = RESERVED_OPTIONS.find((each) => each.startsWith(name));
  if (reserved) throw new InputError(`--sbatch ${option}: Harrier cannot launch with your own --${reserved}`);
}

function readSlurmPlan(options: LaunchOptions): SlurmPlan | undefined {
  const { slurm, partition, time, account, cpusPerTask, sbatch = [] } = options;
  const named = Object.entries({ partition, time, account, "cpus-per-task": cpusPerTask })
    .filter(([, value]) => value !== undefined);
  if (slurm === undefined) {
    const stray = named[0]?.[0] ?? (sbatch.length > 0 ? "sbatch" : undefined);
    if (stray) throw new InputError(`--${stray} needs --slurm N`);
    return undefined;
  }
  if (cpusPerTask !== undefined) wholeNumber("--cpus-per-task", 1, MAX_THREADS)(cpusPerTask);
  const passed = [...named.map(([name, value]) => `--${name}=${value}`), ...sbatch];
  passed.forEach(checkSbatchOption);
  return { jobs: wholeNumber("--slurm", 1, MAX_JOBS)(slurm), options: passed, patience: options.patience };
}

/** Nothing that passes can be taken for an option by ssh, or for syntax by a shell in a ProxyCommand. */
function readSshHost(entry: string): SshHost {
  const match = entry.trim().match(/^((?:\w[\w.@-]*@)?\w[\w.-]*)(?::([^:]*))?$/);
  if (!match) {
    throw new InputError(`--ssh: ${JSON.stringify(entry)} is not of the form [user@]host[:threads]`);
  }
  const [, destination, threads] = match;
  if (threads === undefined) return { destination };
  return {
    destination,
    threads: wholeNumber(`--ssh: the threads of ${destination}`, 1, MAX_THREADS)(threads),
  };
}

function readSshPlan({ ssh, sshConfig, patience }: LaunchOptions): SshPlan | undefined {
  if (ssh !== undefined) {
    return { hosts: ssh.split(",").map(readSshHost), configFile: sshConfig && resolve(sshConfig), patience };
  }
  if (sshConfig !== undefined) throw new InputError("--ssh-config needs --ssh HOSTS");
  return undefined;
}

/** Undefined when no worker is to be started on another machine. */
export function readLaunchPlan(options: LaunchOptions): LaunchPlan | undefined {
  const plan = { slurm: readSlurmPlan(options), ssh: readSshPlan(options), dryRun: options.dryRun ?? false };
  if (options.caFile !== undefined && !options.tlsCert) throw new InputError("--ca-file needs --tls-cert");
  if (plan.slurm || plan.ssh) return plan;
  const stray = plan.dryRun ? "--dry-run" : options.patience === undefined ? undefined : "--patience";
  if (stray) throw new InputError(`${stray} needs --slurm N or --ssh HOSTS`);
  return undefined;
}
