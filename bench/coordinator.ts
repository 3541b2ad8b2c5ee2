// `deno task bench coordinator [throughput] [overhead] [million]`. The first two run by default.
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { startCoordinator } from "../coordinator/coordinator.ts";
import { startLocalWorker } from "../coordinator/launchers/local_worker.ts";
import { openCampaign } from "../coordinator/store/open.ts";
import { loadCampaign } from "../experiments/campaigns/load.ts";
import { InputError } from "../planner/model/input_error.ts";
import { type Sample, sampleResult, simulateWorkers } from "./coordinator/simulated_workers.ts";
import { connect, inTempDir, kill, peakMegabytes, spawnSweep } from "./coordinator/sweep_process.ts";
import { tableHeader, tableRow } from "./markdown.ts";

type Row = [measure: string, figure: string, target: string];

const MILLION = 1_000_000;
const WORKERS = 200;
const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** 1,000 cells. */
function grid(model: string, seeds: number): object {
  const steps = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);
  const moveProbability = steps(10).map((step) => step / 10);
  return { models: [model], algorithms: ["rrt-c", "harf-c"], delta: steps(50), moveProbability, seeds };
}

/** Keeps the dashboard's overview open, as a browser would. */
async function watchDashboard(url: string): Promise<void> {
  const { ok, body } = await fetch(`${url}/api/events`);
  if (!ok) throw new Error("the dashboard refused the benchmark");
  // The stream breaks when the coordinator is killed.
  body!.pipeTo(new WritableStream()).catch(() => {});
}

/** The coordinator is killed at the end, and every result that it acknowledged must be in the store. */
async function resultsPerSecond(dir: string, batch: number, sample: Sample): Promise<number> {
  await using sweep = await spawnSweep(dir, grid("cradle-9", 5000));
  const client = await connect(dir, sweep);
  await watchDashboard(client.url);
  const start = performance.now();
  const until = (): boolean => secondsSince(start) > 8;
  const acknowledged = await simulateWorkers(client, { workers: WORKERS, batch, sample, until });
  const rate = acknowledged / secondsSince(start);
  await kill(sweep);
  await using view = await openCampaign(dir);
  const { done } = view.progress();
  if (done !== acknowledged) throw new Error(`${acknowledged} results were acknowledged and ${done} stored`);
  return rate;
}

async function* throughput(): AsyncGenerator<Row> {
  const sample = await sampleResult("cradle-9");
  const path = `${(sample.path as string).length * 3 / 4 / 1000 | 0} kB paths`;
  for (const batch of [16, 1]) {
    const rate = await inTempDir((dir) => resultsPerSecond(dir, batch, sample));
    yield [`durable results a second: ${WORKERS} workers, ${batch} a request, ${path}`, whole(rate), "3,000"];
  }
}

/** Real one-second tasks on every core: all the time from launch to the last result that was not planning. */
async function* overhead(dir: string): AsyncGenerator<Row> {
  const threads = navigator.hardwareConcurrency;
  const seeds = 60 * threads;
  const file = join(dir, "campaign.json");
  const settings = { algorithms: ["harf-star-c"], until: "limit", timeLimit: 1 };
  await Deno.writeTextFile(file, JSON.stringify({ models: ["cradle-9"], ...settings, seeds }));
  const start = performance.now();
  await using coordinator = await startCoordinator(await loadCampaign(file), { dir, port: 0 });
  const { view, localUrl, token } = coordinator;
  const [cell] = view.cells();
  const worker = startLocalWorker(localUrl, token, threads, console.error);
  while (view.progress().state !== "finished") await delay(5);
  const spent = threads * secondsSince(start);
  await worker.stop();
  if (view.failures().length > 0) throw new Error(view.failures()[0].error);
  const planning = view.runs(cell.id).reduce((sum, { seconds }) => sum + seconds, 0);
  const percent = 100 * (spent / planning - 1);
  yield [`overhead on ${seeds} one-second tasks, start-up included`, `${percent.toFixed(2)}%`, "2%"];
}

async function* million(dir: string): AsyncGenerator<Row> {
  const sample = await sampleResult("cradle-9");
  // Some tasks stay open, so that the resumed campaign has work to hand out.
  const campaign = grid("cradle-9", MILLION / 1000 + 20);
  for (const state of ["new", "resumed with a million results"]) {
    const start = performance.now();
    await using sweep = await spawnSweep(dir, campaign);
    const client = await connect(dir, sweep);
    await simulateWorkers(client, { workers: 1, batch: 1, sample, until: () => true });
    const seconds = `${secondsSince(start).toFixed(2)} s`;
    yield [`million tasks, ${state}: first task handed out`, seconds, state === "new" ? "5 s" : "10 s"];
    await watchDashboard(client.url);
    const wanted = state === "new" ? MILLION : 5000;
    const filling = performance.now();
    const stored = await simulateWorkers(client, {
      workers: WORKERS,
      batch: 16,
      sample,
      until: (n) => n >= wanted,
    });
    if (state === "new") {
      yield ["results a second, over the million", whole(stored / secondsSince(filling)), "3,000"];
    }
    yield [`million tasks, ${state}: peak memory`, `${whole(await peakMegabytes(sweep))} MB`, "500 MB"];
    await kill(sweep);
  }
}

export default async function (args: string[]): Promise<void> {
  const parts: Record<string, (dir: string) => AsyncGenerator<Row>> = { throughput, overhead, million };
  const names = args.length > 0 ? args : ["throughput", "overhead"];
  const unknown = names.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new InputError(`no part "${unknown}"; there are: ${Object.keys(parts).join(", ")}`);
  console.log(tableHeader(["measure"], ["figure", "target"]));
  for (const name of names) {
    await inTempDir(async (dir) => {
      for await (const row of parts[name](dir)) console.log(tableRow(row));
    });
  }
}
