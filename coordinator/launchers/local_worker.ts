import { workerCommand } from "./worker_command.ts";

/** A worker that dies this many times running, each time within seconds, will not do better. */
const MAX_QUICK_DEATHS = 3;
const QUICK_MS = 5000;
const STOP_MS = 15_000;

export interface LocalWorker {
  /** Resolves when the worker has ended and will not be started again. */
  ended: Promise<void>;
  /** A planned stop: the worker sends what it has and hands back the rest. */
  stop(): Promise<void>;
}

/** Runs a worker process on this machine, and starts another if it crashes. It ends when this process does. */
export function startLocalWorker(
  url: string,
  token: string,
  threads: number,
  log: (line: string) => void,
  allowPlanners = false,
): LocalWorker {
  const [program, ...args] = workerCommand({ url, threads, tokenFile: "-", attached: true, allowPlanners });
  const stopping = Promise.withResolvers<void>();
  let stopped = false;

  async function runOnce(): Promise<Deno.CommandStatus> {
    const child = new Deno.Command(program, { args, stdin: "piped", env: { NO_PROXY: "127.0.0.1" } }).spawn();
    const input = child.stdin.getWriter();
    // Writing fails if the worker has died already, which its status then says.
    await input.write(new TextEncoder().encode(token + "\n")).catch(() => {});
    await Promise.race([child.status, stopping.promise]);
    await input.close().catch(() => {});
    const deadline = setTimeout(() => child.kill("SIGKILL"), STOP_MS);
    return await child.status.finally(() => clearTimeout(deadline));
  }

  async function supervise(): Promise<void> {
    for (let quickDeaths = 0; quickDeaths < MAX_QUICK_DEATHS;) {
      const start = performance.now();
      const { code, signal } = await runOnce();
      // Ctrl-C reaches the worker too, perhaps before it is ready for it.
      if (stopped || code === 0 || signal === "SIGINT") return;
      log(`The local worker ended with ${signal ?? `exit code ${code}`}.`);
      // A kill from outside says nothing of the next worker's chances.
      quickDeaths = signal !== "SIGKILL" && performance.now() - start < QUICK_MS ? quickDeaths + 1 : 0;
    }
  }

  const ended = supervise();
  return {
    ended,
    stop(): Promise<void> {
      stopped = true;
      stopping.resolve();
      return ended;
    },
  };
}
