import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { readIfPresent, removeIfPresent } from "../../coordinator/store/folder.ts";
import { Client } from "../../worker/client.ts";

const MAIN = fileURLToPath(new URL("../../cli/main.ts", import.meta.url));
/** As `deno task sweep` and the installed command set it. */
const HEAP_FLAG = "--v8-flags=--heap-growing-percent=80";

/** The real `sweep` command on a campaign, stored in `dir`, with no workers of its own. */
export async function spawnSweep(dir: string, campaign: object): Promise<Deno.ChildProcess> {
  const file = join(dir, "campaign.json");
  await Deno.writeTextFile(file, JSON.stringify(campaign));
  await removeIfPresent(join(dir, "url"));
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", HEAP_FLAG, MAIN, "sweep", file, `--dir=${dir}`, "--workers=0", "--port=0"],
    stdout: "null",
    stderr: "null",
  }).spawn();
}

/** Waits until the sweep listens. */
export async function connect(dir: string, sweep: Deno.ChildProcess): Promise<Client> {
  for (;;) {
    const url = await readIfPresent(join(dir, "url"));
    if (url) return new Client(url.trim(), (await Deno.readTextFile(join(dir, "token"))).trim());
    if (await Promise.race([sweep.status, delay(10)])) throw new Error("sweep ended before it listened");
  }
}

/** The process's peak resident memory, on Linux. */
export async function peakMegabytes({ pid }: Deno.ChildProcess): Promise<number> {
  const status = await readIfPresent(`/proc/${pid}/status`);
  return Number(status?.match(/VmHWM:\s*(\d+)/)?.[1]) * 1024 / 1e6;
}

export async function kill(sweep: Deno.ChildProcess): Promise<void> {
  sweep.kill("SIGKILL");
  await sweep.status;
}

export async function inTempDir<Value>(body: (dir: string) => Promise<Value>): Promise<Value> {
  const dir = await Deno.makeTempDir({ prefix: "harrier-bench-" });
  return await body(dir).finally(() => Deno.remove(dir, { recursive: true }));
}
