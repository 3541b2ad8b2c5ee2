import type { Command } from "../libraries/commander.ts";
import { hostname } from "node:os";
import { EXIT_REQUEUE, MAX_NAME_LENGTH, MAX_THREADS } from "../coordinator/protocol/mod.ts";
import { readText } from "../files/text.ts";
import { InputError } from "../planner/model/input_error.ts";
import { Client, connectTo } from "../worker/client.ts";
import { runWorker } from "../worker/worker.ts";
import { seconds, wholeNumber } from "./number_flags.ts";
import { stopSignal } from "./stop_signal.ts";
import { plural } from "../experiments/statistics/format.ts";

interface Flags {
  tokenFile?: string;
  threads?: number;
  name?: string;
  caFile?: string;
  useProxy?: boolean;
  patience: number;
  attached?: boolean;
  exitOnHang?: boolean;
  allowPlanners?: boolean;
}

/** What Slurm is asked to send shortly before a job's time is up. */
const WARNINGS: Deno.Signal[] = ["SIGUSR1", "SIGUSR2"];

export function define(command: Command): void {
  command
    .argument("<URL>", "the coordinator's address, as sweep prints it")
    .option("--token-file <F>", "the campaign's DIR/token, or - for standard input (default: $HARRIER_TOKEN)")
    .option(
      "--threads <N>",
      "planning threads (default: the CPUs granted)",
      wholeNumber("--threads", 1, MAX_THREADS),
    )
    .option("--name <NAME>", "the name recorded with each result (default: host and process id)")
    .option("--ca-file <FILE>", "trust this PEM certificate authority too")
    .option("--use-proxy", "obey http_proxy and its like (default: connect directly)")
    .option(
      "--patience <S>",
      "give up after this many seconds with no answer",
      seconds("--patience", 0),
      3600,
    )
    .option("--allow-planners", "run the campaign's own planners: its code, with all your permissions")
    .option("--attached", "stop when standard input closes")
    .option("--exit-on-hang", `after a thread hangs, finish the running tasks and exit with ${EXIT_REQUEUE}`)
    .action(work);
}

async function work(address: string, flags: Flags): Promise<void> {
  // An installed `harrier` starts with every permission.
  for (const name of ["write", "ffi"] as const) Deno.permissions.revokeSync({ name });
  if (!flags.allowPlanners) Deno.permissions.revokeSync({ name: "run" });
  else if (Deno.permissions.querySync({ name: "run" }).state !== "granted") {
    throw new InputError("--allow-planners: Deno must be started with --allow-run");
  }
  const url = coordinatorUrl(address);
  const token = await readToken(flags.tokenFile);
  const certificates = flags.caFile === undefined ? undefined : await readCertificates(flags.caFile);
  const http = connectTo(url, { certificates, useProxy: flags.useProxy });
  const signal = AbortSignal.any([stopSignal(WARNINGS), ...flags.attached ? [inputClosed()] : []]);
  const name = (flags.name || `${hostname()}:${Deno.pid}`).slice(0, MAX_NAME_LENGTH);
  const log = (line: string): void => console.error(`worker ${name}: ${line}`);
  const { threads = grantedCpus(), patience, exitOnHang, allowPlanners } = flags;
  if (!flags.attached) log(`Working for ${url} on ${plural(threads, "thread")}.`);
  const client = new Client(url, token, http);
  const end = await runWorker(client, { name, threads, patience, exitOnHang, allowPlanners, signal, log });
  if (end === "unreachable") log(`No answer from ${url} for ${patience} s; giving up.`);
  else if (!flags.attached) log(end === "finished" ? "The campaign is finished." : "Stopped.");
  const wantsRestart = end === "hung" || (end === "stopped" && WARNINGS.includes(signal.reason));
  // Standard input, or a hung thread, would keep the process alive.
  Deno.exit(wantsRestart ? EXIT_REQUEUE : end === "unreachable" ? 1 : 0);
}

function coordinatorUrl(address: string): string {
  const url = URL.parse(address);
  if (url && /^https?:$/.test(url.protocol)) return url.origin;
  throw new InputError(`URL: expected an address such as http://host:8470, got ${JSON.stringify(address)}`);
}

function grantedCpus(): number {
  const granted = Number(Deno.env.get("SLURM_CPUS_PER_TASK"));
  return Math.min(
    MAX_THREADS,
    Number.isInteger(granted) && granted > 0 ? granted : navigator.hardwareConcurrency,
  );
}

async function readToken(file: string | undefined): Promise<string> {
  const text = file === undefined
    ? Deno.env.get("HARRIER_TOKEN")
    : file === "-"
    ? await firstLine()
    : await readText(file);
  if (text === undefined) throw new InputError("no token: give --token-file DIR/token, or set HARRIER_TOKEN");
  if (/^[!-~]+$/.test(text.trim())) return text.trim();
  throw new InputError(`${file === "-" ? "standard input" : file ?? "HARRIER_TOKEN"}: does not hold a token`);
}

async function firstLine(): Promise<string> {
  const byte = new Uint8Array(1);
  let line = "";
  while (line.length < 4096 && await Deno.stdin.read(byte) !== null && byte[0] !== 10) {
    line += String.fromCharCode(byte[0]);
  }
  return line;
}

function inputClosed(): AbortSignal {
  const closed = new AbortController();
  const close = (): void => closed.abort();
  Deno.stdin.readable.pipeTo(new WritableStream()).then(close, close);
  return closed.signal;
}

async function readCertificates(caFile: string): Promise<string> {
  const certificate = await readText(caFile);
  if (!certificate.includes("-----BEGIN CERTIFICATE")) {
    throw new InputError(`${caFile}: not a PEM certificate`);
  }
  return certificate;
}
