import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";
import { openCampaign } from "../../coordinator/store/open.ts";
import { taskKey } from "../../coordinator/store/task.ts";
import { Random } from "../../planner/sampling/random.ts";
import { harrier, ROOT } from "../support/cli.ts";
import { type Running, startHarrier } from "../support/processes.ts";
import { storedRuns } from "../support/stored_runs.ts";
import { FaultyProxy } from "./proxy.ts";

const WORKERS = 3;
const LEASE_SECONDS = 1;
const PAUSE_MS = 1500 * LEASE_SECONDS;

/** Every five kills come with these pauses, in an order that the seed gives. */
const ROUND = [
  "workers killed",
  "workers killed",
  "workers killed",
  "coordinators killed",
  "coordinators killed while storing",
  "workers paused beyond their lease",
  "coordinators paused",
] as const;
export const KILLS_A_ROUND = 5;

/** Discs in lanes, one of them behind a post. A random walk round it is a path too long for one message. */
const LANES = {
  format: 1,
  name: "lanes",
  space: "r2",
  bounds: { min: [0, 0], max: [100, 200] },
  clearance: 0.01,
  robots: Array.from(
    { length: 40 },
    (_, i) => ({ shape: { disc: 0.1 }, start: [10, 2 + 5 * i], goal: [90, 2 + 5 * i] }),
  ),
  obstacles: [{ disc: 0.3, pose: [12, 2] }],
};

/** Iterations end these runs, never the clock, so each has one right result. Some stay unsolved. */
const CAMPAIGN = {
  name: "chaos",
  maxIterations: 1500,
  timeLimit: 3600,
  planners: { mine: { module: `${ROOT}docs/examples/two_trees.ts`, parameters: { step: 20 } } },
  grids: [
    { models: ["discs-small", "cradle-9"], algorithms: ["rrt-c", "harf-c"], delta: 5 },
    { models: ["./lanes.json"], algorithms: ["harf"], delta: 0.04, chainSteps: 1500 },
    { models: [{ generate: "discs", count: 3, obstacle: 30 }], algorithms: ["rrt-c", "mine"] },
  ],
};
const CELLS = CAMPAIGN.grids.reduce(
  (sum, { models, algorithms }) => sum + models.length * algorithms.length,
  0,
);

/** Every run with its path, less its timings and who made it, in a fixed order. */
async function results(dir: string) {
  await using view = await openCampaign(dir);
  const runs = view.cells().flatMap((cell) => view.runs(cell.id));
  runs.sort((a, b) => a.cellId.localeCompare(b.cellId) || a.seed - b.seed);
  return await Promise.all(runs.map(async (run) => ({
    ...run,
    worker: null,
    seconds: null,
    cpuSeconds: null,
    firstPathSeconds: null,
    lengthOverTime: run.lengthOverTime.map(([, length]) => length),
    path: await view.path(run.cellId, run.seed),
  })));
}

/** A coordinator and its workers, as real processes, with the proxy between them. */
class Cluster {
  coordinator!: Running;
  readonly #workers: Running[] = [];
  readonly #paused = new Map<Running, Promise<void>>();
  /** Each stored run as it was first seen, timings included. */
  readonly #seen = new Map<string, unknown>();
  #proxyUrl = "";

  constructor(
    private file: string,
    private dir: string,
    private proxy: FaultyProxy,
    private random: Random,
  ) {}

  async start() {
    this.#proxyUrl = await this.proxy.listen();
    await this.#startCoordinator();
    for (let i = 0; i < WORKERS; i++) this.#startWorker(i);
  }

  async strike(fault: typeof ROUND[number]) {
    if (fault === "coordinators killed while storing") {
      // If the ration's results are all in already, there is no write to wait for.
      await Promise.race([new Promise<void>((resolve) => this.proxy.onResults = resolve), delay(1000)]);
      await delay(this.random.below(5));
    } else await delay(this.random.below(30));

    const victim = this.random.below(WORKERS);
    for (const worker of this.#workers) {
      assert.equal(worker.code, undefined, `a worker ended:\n${worker.output}`);
    }
    if (fault === "workers paused beyond their lease") this.#pause(this.#workers[victim]);
    else if (fault === "coordinators paused") await this.#pause(this.coordinator);
    else if (fault === "workers killed") {
      await this.#workers[victim][Symbol.asyncDispose]();
      this.#startWorker(victim);
    } else {
      await this.coordinator[Symbol.asyncDispose]();
      await this.checkStore();
      await this.#startCoordinator();
    }
  }

  /** A lost result would be computed again, and come out the same, so the final comparison cannot see it. */
  async checkStore() {
    const acknowledged = [...this.proxy.acknowledged];
    const stored = new Map((await storedRuns(this.dir)).map((run) => [taskKey(run), run]));
    assert.deepEqual(acknowledged.filter((key) => !stored.has(key)), [], "acknowledged results were lost");
    for (const [key, run] of this.#seen) assert.deepEqual(stored.get(key), run, "a stored result changed");
    for (const [key, run] of stored) this.#seen.set(key, run);
  }

  async #startCoordinator() {
    const flags = ["--dir", this.dir, "--port", "0", "--workers", "0", "--lease-seconds", `${LEASE_SECONDS}`];
    this.proxy.upstream = "";
    this.coordinator = startHarrier(["sweep", this.file, ...flags]);
    this.proxy.upstream = (await this.coordinator.says(/harrier worker (http:\S+) /))[1];
  }

  #startWorker(slot: number) {
    this.#workers[slot] = startHarrier([
      "worker",
      this.#proxyUrl,
      "--token-file",
      `${this.dir}/token`,
      "--threads",
      "1",
      "--allow-planners",
    ]);
  }

  #pause(process: Running) {
    process.signal("SIGSTOP");
    const resumed = delay(PAUSE_MS).then(() => {
      if (this.#paused.get(process) === resumed) process.signal("SIGCONT");
    });
    this.#paused.set(process, resumed);
    return resumed;
  }

  async [Symbol.asyncDispose]() {
    for (const process of [this.coordinator, ...this.#workers]) await process?.[Symbol.asyncDispose]();
    await Promise.all(this.#paused.values());
  }
}

/**
 * Runs one campaign in peace and again under faults, and throws unless the results are equal. The seed fixes
 * the order of the faults; where each lands in a process's work is up to the machine. Returns what happened.
 */
export async function runChaos(folder: string, seed: number, rounds: number): Promise<Map<string, number>> {
  const random = new Random(seed);
  const faults = Array.from({ length: rounds }, () => ROUND).flat();
  random.shuffle(faults);
  const seeds = faults.length + 2;
  const file = `${folder}/chaos.json`;
  await Deno.writeTextFile(`${folder}/lanes.json`, JSON.stringify(LANES));
  await Deno.writeTextFile(file, JSON.stringify({ ...CAMPAIGN, seeds }));

  const calm = await harrier(["sweep", file, "--dir", `${folder}/calm`, "--port", "0", "--workers", "1"]);
  assert.equal(calm.code, 0, calm.stderr);
  const expected = await results(`${folder}/calm`);
  assert.equal(expected.length, seeds * CELLS);

  const events = new Map<string, number>();
  const count = (event: string) => events.set(event, (events.get(event) ?? 0) + 1);
  await using proxy = new FaultyProxy(new Random(seed + 1), count);
  await using cluster = new Cluster(file, `${folder}/chaos`, proxy, random);
  await cluster.start();
  for (const fault of faults) {
    // Each fault strikes just as a new share of the tasks has gone out, while there is something to lose.
    const ration = proxy.ration += CELLS;
    await Promise.race([
      new Promise<void>((resolve) => proxy.onRationSpent = resolve),
      cluster.coordinator.until("tasks to go out", () => proxy.granted.size >= ration),
    ]);
    await cluster.strike(fault);
    count(fault);
  }
  proxy.ration = Infinity;
  await cluster.coordinator.exitsWith(0);
  await cluster.checkStore();

  const actual = await results(`${folder}/chaos`);
  assert.equal(actual.length, expected.length);
  expected.forEach((run, i) => assert.deepEqual(actual[i], run));
  return new Map([
    ...[...events].sort(),
    ["results equal to the undisturbed run's", actual.length],
    ["of them with a path", actual.filter(({ solved }) => solved).length],
  ]);
}
