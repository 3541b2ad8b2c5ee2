import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ascending, formatNumber, quantile } from "../experiments/statistics/mod.ts";
import { InputError } from "../planner/model/input_error.ts";
import { formatProblem } from "../problems/format.ts";
import { generateCradle } from "../problems/generators/cradle.ts";
import { tableHeader, tableRow } from "./markdown.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SEEDS = 3;

/** Loaded before the command, so that the process reports its own peak as it ends. */
const REPORT_PEAK =
  `addEventListener("unload", () => console.error(Deno.readTextFileSync("/proc/self/status")));`;

interface Measured {
  seconds: number;
  megabytes: number;
  stderr: string;
}

async function measure(checkout: string, folder: string, args: string[]): Promise<Measured> {
  const run = ["run", "-A", "--preload", join(folder, "peak.js"), "--config", join(checkout, "deno.json")];
  const command = new Deno.Command(Deno.execPath(), {
    args: [...run, join(checkout, "cli/main.ts"), ...args],
    cwd: folder,
  });
  const began = performance.now(), output = await command.output();
  const seconds = (performance.now() - began) / 1000, stderr = new TextDecoder().decode(output.stderr);
  if (!output.success) {
    throw new Error(`${args.join(" ")} failed: ${new TextDecoder().decode(output.stdout)}${stderr}`);
  }
  return { seconds, stderr, megabytes: Number(stderr.match(/VmHWM:\s+(\d+)/)![1]) * 1024 / 1e6 };
}

/**
 * `plan` and `verify` on 10,000 molecules, as whole processes. Given the folder of another checkout, it takes
 * turns with that one.
 */
export default async function scale([other, ...extra]: string[]): Promise<void> {
  if (extra.length > 0) throw new InputError("scale takes at most the folder of another checkout");
  const checkouts = [ROOT, ...other ? [await Deno.realPath(other)] : []], folder = await Deno.makeTempDir();
  await using cleanup = new AsyncDisposableStack();
  cleanup.defer(() => Deno.remove(folder, { recursive: true }));
  await Deno.writeTextFile(join(folder, "peak.js"), REPORT_PEAK);
  await Deno.writeTextFile(
    join(folder, "wall.json"),
    formatProblem(generateCradle({ grid: 100, spacing: 15, balls: 15 })),
  );

  const samples = checkouts.map((): number[][] => []);
  for (let seed = 1; seed <= SEEDS; seed++) {
    for (const [i, checkout] of checkouts.entries()) {
      const planned = await measure(checkout, folder, [
        "plan",
        "wall.json",
        "--seed",
        `${seed}`,
        "--out",
        "path.json",
      ]);
      const verified = await measure(checkout, folder, ["verify", "wall.json", "path.json"]);
      const search = Number(planned.stderr.match(/found a path in (\S+) s/)![1]);
      samples[i].push([search, planned.seconds, planned.megabytes, verified.seconds, verified.megabytes]);
    }
  }
  console.log(
    tableHeader(["checkout"], ["first path, s", "`plan`, s", "its peak, MB", "`verify`, s", "its peak, MB"]),
  );
  samples.forEach((rows, i) => {
    const medians = rows[0].map((_, column) => quantile(ascending(rows.map((row) => row[column])), 0.5));
    console.log(tableRow([i === 0 ? "this" : other, ...medians.map((value) => formatNumber(value))]));
  });
}
