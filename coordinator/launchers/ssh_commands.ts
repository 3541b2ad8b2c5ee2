import { workerCommand } from "./worker_command.ts";
import { kitEnvironment } from "./kit.ts";
import type { Address } from "./launcher.ts";
import { shellCommand, shellWord } from "../../files/shell.ts";

export interface SshHost {
  /** `host` or `user@host`, as ssh takes it. */
  destination: string;
  /** By default, all of that machine's cores. */
  threads?: number;
}

export interface SshPlan {
  hosts: SshHost[];
  /** Read in place of ~/.ssh/config. */
  configFile?: string;
}

/** Where a machine has the kit, and the Deno that runs there. */
export interface Installation {
  root: string;
  deno: string;
}

/** Our scripts' lines start with these, since a login may print a banner of its own. */
export const WANTS_KIT = "harrier-wants-kit";
const HAS_KIT = "harrier-has-kit ";
export const WANTS_TOKEN = "harrier-wants-token";

/** The exit code of a machine that has nothing to run the kit with. */
export const CANNOT_RUN = 2;

/** Ends a worker whose sshd has not noticed that the network is gone. */
const PATIENCE_SECONDS = 120;

const SSH_OPTIONS = [
  "BatchMode=yes",
  "ConnectTimeout=20",
  // A tunnel through a shared connection would outlive this ssh.
  "ControlPath=none",
  "ExitOnForwardFailure=yes",
  "ServerAliveInterval=15",
  "ServerAliveCountMax=4",
];

/** The login shell may be csh or fish, so all it sees is one quoted line for sh. */
function ssh(plan: SshPlan, host: SshHost, flags: string[], script: string[]): string[] {
  return [
    "ssh",
    "-T",
    ...(plan.configFile ? ["-F", plan.configFile] : []),
    ...SSH_OPTIONS.flatMap((option) => ["-o", option]),
    ...flags,
    "--",
    host.destination,
    `exec sh -c ${shellWord(script.join("; "))}`,
  ];
}

/**
 * Asks for the kit, as a tar stream on standard input, if the machine lacks it. Machines that share a home
 * folder may race, so each unpacks on its own and the first rename wins.
 */
export function installCommand(plan: SshPlan, host: SshHost, kit: string): string[] {
  return ssh(plan, host, [], [
    "set -e",
    'cache="${XDG_CACHE_HOME:-$HOME/.cache}/harrier"',
    'mkdir -p "$cache"',
    'cd "$cache"',
    `if [ -d ${kit} ]; then :; else echo ${WANTS_KIT}`,
    "partial=$(mktemp -d partial.XXXXXX)",
    'trap "rm -rf $partial" EXIT',
    'tar -xmof - -C "$partial"',
    `mv "$partial/${kit}" . 2>/dev/null || [ -d ${kit} ]`,
    "fi",
    `if ${kit}/deno --version >/dev/null 2>&1; then echo "${HAS_KIT}own $PWD/${kit}"`,
    `elif deno --version >/dev/null 2>&1; then echo "${HAS_KIT}path $PWD/${kit}"`,
    `else echo "Deno for ${Deno.build.target} does not run there, and no deno is on its PATH" >&2`,
    `exit ${CANNOT_RUN}`,
    "fi",
  ]);
}

export function readInstallation(line: string): Installation | undefined {
  const match = line.match(`^${HAS_KIT}(own|path) (.+)$`);
  return match ? { root: match[2], deno: match[1] === "own" ? `${match[2]}/deno` : "deno" } : undefined;
}

/** A port for the far end of a tunnel, below the range that systems hand out. If it is taken, ssh fails. */
function drawTunnelPort(): number {
  return 20000 + Math.floor(Math.random() * 12000);
}

/**
 * Runs a worker that reads its token from standard input and stops when that closes. ssh hears that the
 * tunnel stands before it hears the request for the token, so the token cannot go to a stranger's port.
 */
export function tunnelCommand(
  plan: SshPlan,
  host: SshHost,
  installation: Installation,
  { localUrl, allowPlanners }: Address,
): string[] {
  const farEnd = `127.0.0.1:${drawTunnelPort()}`;
  const url = `http://${farEnd}`;
  const worker = workerCommand({
    ...installation,
    url,
    tokenFile: "-",
    attached: true,
    allowPlanners,
    threads: host.threads,
    patience: PATIENCE_SECONDS,
    denoFlags: ["--cached-only"],
  });
  return ssh(plan, host, ["-R", `${farEnd}:${new URL(localUrl).host}`], [
    `export ${shellCommand(kitEnvironment(url))}`,
    `echo ${WANTS_TOKEN}`,
    `exec ${shellCommand(worker)}`,
  ]);
}
