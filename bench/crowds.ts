// Crowds on the MovingAI maps in MAPF_RESOURCES, beside LaCAM3 and a reference binary. Every path is verified.
import { parseArgs } from "node:util";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";
import type { PlanResult } from "../planner/model/result.ts";
import type { Settings } from "../planner/model/settings.ts";
import { compileScene } from "../planner/bodies/rigid/compile_scene.ts";
import { runScene } from "../planner/run/run_scene.ts";
import { verifyPath } from "../planner/verify/mod.ts";
import { generateMapf } from "../problems/generators/mapf.ts";
import { type PeerRun, runLacam, runReference } from "./crowds/peers.ts";
import { cartsInRooms, dronesInOffices, offTheGrid } from "./crowds/scenes.ts";
import { tableHeader, tableRow } from "./markdown.ts";

const WAREHOUSE = "warehouse-10-20-10-2-1";
const ROWS: [map: string, robots: number][] = [
  ["empty-32-32", 400],
  ["random-32-32-10", 100],
  ["random-32-32-10", 400],
  ["random-32-32-20", 200],
  ["room-32-32-4", 100],
  ["room-32-32-4", 200],
  ["maze-32-32-2", 100],
  [WAREHOUSE, 200],
  [WAREHOUSE, 400],
  ["den312d", 400],
];
const SECONDS = 5, LARGE_SECONDS = 30, WARM_UP_RUNS = 8;

interface Options {
  seeds?: number;
  rows: typeof ROWS;
  lacam?: string;
  reference?: string;
}

function filesOf(map: string): string {
  const folder = Deno.env.get("MAPF_RESOURCES");
  if (!folder) {
    throw new InputError("set MAPF_RESOURCES to a folder of MovingAI maps, each with a .scen of its name");
  }
  return `${folder}/${map}`;
}

function instance(map: string, agents: number): Problem {
  const [grid, scenario] = [".map", ".scen"].map((ending) => filesOf(map) + ending)
    .map((name) => ({ name, text: Deno.readTextFileSync(name) }));
  return generateMapf(grid, scenario, { agents });
}

/** A run's figures. Its time includes all but loading, and it throws unless its path passes the independent check. */
function solve(problem: Problem, settings: Partial<Settings>): PeerRun | undefined {
  const result: PlanResult = runScene(compileScene(problem), settings);
  if (!result.solved) return undefined;
  const verdict = verifyPath(problem, result.path, { times: result.times });
  if (!verdict.valid) throw new Error(`${problem.name}, seed ${settings.seed}: ${verdict.reason}`);
  return { seconds: result.seconds, flowtime: result.flowtime!, makespan: result.makespan! };
}

function eachSeed<Run>(seeds: number, run: (seed: number) => Run): Run[] {
  return Array.from({ length: seeds }, (_, i) => run(i + 1));
}

/** A failure counts as infinite. Without runs there is no figure. */
function median(runs: (PeerRun | undefined)[], figure: keyof PeerRun): number {
  const sorted = runs.map((run) => run?.[figure] ?? Infinity).sort((a, b) => a - b),
    middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

function show(value: number, digits: number): string {
  return Number.isFinite(value) ? value.toFixed(digits) : "-";
}

function solvedOf(runs: unknown[]): string {
  return `${runs.filter(Boolean).length}/${runs.length}`;
}

function lacamRuns({ lacam }: Options, map: string, robots: number, seeds: number): (PeerRun | undefined)[] {
  return lacam ? eachSeed(seeds, (seed) => runLacam(lacam, filesOf(map), robots, SECONDS, seed)) : [];
}

function firstPaths(options: Options): void {
  const { seeds = 10, reference } = options;
  console.log(tableHeader(["map"], ["robots", "solved", "seconds", "reference", "ratio", "LaCAM3", "ratio"]));
  for (const [map, robots] of options.rows) {
    const problem = instance(map, robots);
    const ours = eachSeed(seeds, (seed) => solve(problem, { seed, timeLimit: SECONDS }));
    const theirs = reference
      ? eachSeed(seeds, (seed) => runReference(reference, problem, SECONDS, seed))
      : [];
    const seconds = median(ours, "seconds");
    const peers = [theirs, lacamRuns(options, map, robots, seeds)].map((runs) => median(runs, "seconds"));
    const cells = peers.flatMap((peer) => [show(peer, 3), show(peer < Infinity ? seconds / peer : NaN, 2)]);
    console.log(tableRow([map, robots, solvedOf(ours), show(seconds, 3), ...cells]));
  }
}

function objectives(options: Options): void {
  const figures = ["flowtime", "makespan"] as const;
  console.log(
    tableHeader(["map"], ["robots", ...figures.flatMap((name) => [name, "LaCAM3's first", "ratio"])]),
  );
  for (const [map, robots] of options.rows) {
    const problem = instance(map, robots), theirs = lacamRuns(options, map, robots, 5);
    const cells = figures.flatMap((objective) => {
      const runs = eachSeed(
        options.seeds ?? 1,
        (seed) => solve(problem, { seed, objective, timeLimit: SECONDS, shorten: SECONDS }),
      );
      const ours = median(runs, objective), peer = median(theirs, objective);
      return [show(ours, 0), show(peer, 0), show(ours / peer, 2)];
    });
    console.log(tableRow([map, robots, ...cells]));
  }
}

function printSolved(name: string, problems: Problem[]): void {
  const runs = problems.map((problem, i) => solve(problem, { seed: i + 1, timeLimit: LARGE_SECONDS }));
  const slowest = Math.max(...runs.map((run) => run?.seconds ?? Infinity));
  console.log(
    tableRow([
      name,
      problems[0].robots.length,
      solvedOf(runs),
      show(median(runs, "seconds"), 3),
      show(slowest, 3),
    ]),
  );
}

const SOLVED_COLUMNS = ["robots", "solved", "seconds", "slowest"];

function turned({ seeds = 3, rows }: Options): void {
  console.log(tableHeader(["turned map, unequal discs"], SOLVED_COLUMNS));
  for (const [map, robots] of rows) {
    printSolved(
      map,
      eachSeed(seeds, (seed) => offTheGrid(instance(map, robots), 0.37 * seed, 10 ** (seed % 3 - 1), seed)),
    );
  }
}

async function large({ seeds = 3 }: Options): Promise<void> {
  console.log(tableHeader(["problem"], SOLVED_COLUMNS));
  printSolved(WAREHOUSE, eachSeed(seeds, () => instance(WAREHOUSE, 1000)));
  printSolved("carts that must turn at doors", eachSeed(seeds, (seed) => cartsInRooms(50, 4, seed)));
  printSolved("drones in offices", await Promise.all(eachSeed(seeds, (seed) => dronesInOffices(50, seed))));
}

const PARTS: Record<string, (options: Options) => void | Promise<void>> = {
  first: firstPaths,
  objectives,
  turned,
  large,
};

/** `crowds [first|objectives|turned|large]… [--seeds N] [--rows TEXT] [--lacam BINARY] [--reference BINARY]` */
export default async function (args: string[]): Promise<void> {
  const text = { type: "string" } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { seeds: text, rows: text, lacam: text, reference: text },
  });
  const parts = positionals.length > 0 ? positionals : Object.keys(PARTS);
  const unknown = parts.find((part) => !Object.hasOwn(PARTS, part)),
    seeds = values.seeds ? Number(values.seeds) : undefined;
  if (unknown) throw new InputError(`no part "${unknown}"; there are: ${Object.keys(PARTS).join(", ")}`);
  if (seeds !== undefined && !(Number.isInteger(seeds) && seeds > 0)) {
    throw new InputError("--seeds: expected a whole number, 1 or more");
  }
  const rows = ROWS.filter(([map]) => map.includes(values.rows ?? ""));

  const warmUp = compileScene(instance("room-32-32-4", 150));
  for (let seed = 1; seed <= WARM_UP_RUNS; seed++) runScene(warmUp, { seed: 1000 + seed });
  for (const part of parts) {
    await PARTS[part]({ ...values, seeds, rows });
    console.log();
  }
}
