import { addressSpaceCheck, CANNOT_RUN } from "./address_space.ts";
import { optionFlags, type SshOptions } from "./ssh_options.ts";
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
  /** For how many seconds a worker waits for a coordinator that does not answer. */
  patience?: number;
}

/** A host, and how to call ssh for it. */
export type SshTarget = SshHost & SshOptions & Pick<SshPlan, "patience">;

/** Runs a worker. Where there is an `openTunnel`, that must succeed before the worker is given its token. */
export interface WorkerSession {
  command: string[];
  openTunnel?: string[];
}

/** Where a machine has the kit, and the Deno that runs there. */
export interface Installation {
  root: string;
  deno: string;
}

/** Our scripts' words, told apart from a banner that a login may print, with or without a line break. */
export const WANTS_KIT = "harrier-wants-kit";
const HAS_KIT = "harrier-has-kit ";
export const WANTS_TOKEN = "harrier-wants-token";

/** Ends a worker whose sshd has not noticed that the network is gone. */
const PATIENCE_SECONDS = 120;

/** A tunnel through the user's shared connection would outlive this ssh. */
const UNSHARED = "ControlPath=none";

/** The login shell may be csh or fish, so all it sees is one quoted line for sh. */
function ssh(host: SshTarget, flags: string[], script: string[]): string[] {
  const remote = `exec sh -c ${shellWord(script.join("; "))}`;
  return ["ssh", "-T", ...host.flags, ...flags, "--", host.destination, remote];
}

/**
 * Asks for the kit, as a tar stream on standard input, if the machine lacks it. Machines that share a home
 * folder may race, so each unpacks on its own and the first rename wins.
 */
export function installCommand(host: SshTarget, kit: string): string[] {
  return ssh(host, optionFlags(UNSHARED, "ClearAllForwardings=yes"), [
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
  const match = line.match(`${HAS_KIT}(own|path) (.+)$`);
  return match ? { root: match[2], deno: match[1] === "own" ? `${match[2]}/deno` : "deno" } : undefined;
}

/** A port for the far end of a tunnel, below the range that systems hand out. If it is taken, ssh fails. */
function drawTunnelPort(): number {
  return 20000 + Math.floor(Math.random() * 12000);
}

/**
 * Runs a worker that reads its token from standard input and stops when that closes. The tunnel is known to
 * stand before the token is sent, so the token cannot go to a stranger's port. `socket` is a path that is free.
 */
export function workerSession(
  host: SshTarget,
  installation: Installation,
  { localUrl, allowPlanners }: Address,
  socket: string,
): WorkerSession {
  const farEnd = `127.0.0.1:${drawTunnelPort()}`;
  const url = `http://${farEnd}`;
  const worker = workerCommand({
    ...installation,
    url,
    tokenFile: "-",
    attached: true,
    allowPlanners,
    threads: host.threads,
    patience: host.patience ?? PATIENCE_SECONDS,
    denoFlags: ["--cached-only"],
  });
  const script = [
    `export ${shellCommand(kitEnvironment(url))}`,
    ...addressSpaceCheck(installation.deno),
    `echo ${WANTS_TOKEN}`,
    `exec ${shellCommand(worker)}`,
  ];
  const tunnel = ["-R", `${farEnd}:${new URL(localUrl).host}`];
  if (!host.forwardsPorts) {
    return { command: ssh(host, [...optionFlags(UNSHARED, "ClearAllForwardings=no"), ...tunnel], script) };
  }
  // ssh drops the configuration's forwardings only together with ours, so ours is added through its socket.
  const control = ["-S", socket.replaceAll("%", "%%")];
  const master = optionFlags("ControlMaster=yes", "ControlPersist=no", "ClearAllForwardings=yes");
  return {
    command: ssh(host, [...control, ...master], script),
    openTunnel: ["ssh", "-F", "/dev/null", ...control, "-O", "forward", ...tunnel, "--", host.destination],
  };
}
