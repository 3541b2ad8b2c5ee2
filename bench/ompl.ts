// `deno task bench ompl [SEEDS] [MODEL...]`: time to the first path, ours beside OMPL's RRTConnect.
import { ascending, median } from "../experiments/statistics/estimates.ts";
import { formatEstimate, formatNumber } from "../experiments/statistics/format.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";
import { compileScene } from "../planner/bodies/rigid/compile_scene.ts";
import { verifyPath } from "../planner/verify/mod.ts";
import { buildPeer, describePeer } from "../outside/ompl/build.ts";
import {
  collides,
  findSafeResolution,
  loadModels,
  MODELS,
  ours,
  seedsFrom,
  theirs,
  TIME_LIMIT,
} from "./ompl/contenders.ts";
import { pinToOneCore } from "./ompl/one_core.ts";
import { DEFAULT_RESOLUTION, startPeer, type Trial } from "./ompl/peer.ts";
import { readTuned, type Tuned } from "./ompl/tuning.ts";
import { tableHeader, tableRow } from "./markdown.ts";

const DEFAULT_SEEDS = 31;
const AT_DEFAULT = "OMPL, default";
const AT_FINE = "OMPL, fine";

interface Row {
  planner: string;
  settings: object;
  trials: Trial[];
  colliding: number;
}

async function measure(problem: Problem, tuned: Tuned, seeds: number[]): Promise<Row[]> {
  await using peer = await startPeer(problem);
  const scene = compileScene(problem);
  const fine = { ...tuned.fine, resolution: await findSafeResolution(problem, peer, tuned.fine, seeds) };
  const entries = [
    ...Object.entries({ [AT_DEFAULT]: { ...tuned.default, resolution: DEFAULT_RESOLUTION }, [AT_FINE]: fine })
      .map(([planner, settings]) => ({ planner, settings, run: theirs(peer, settings), proved: false })),
    ...Object.entries({ "rrt-c": tuned["rrt-c"], "harf-c": tuned["harf-c"], "hara-c": {} })
      .map(([planner, settings]) => ({
        planner,
        settings,
        run: ours(scene, { algorithm: planner, ...settings }),
        proved: true,
      })),
  ].map((entry) => ({ ...entry, trials: [] as Trial[] }));
  // Taking turns seed by seed spreads any change in the machine's speed over all planners.
  for (const seed of seeds) {
    for (const { run, trials } of entries) trials.push(await run(seed, TIME_LIMIT));
  }
  return entries.map(({ planner, settings, trials, proved }) => {
    for (const [index, { path }] of proved ? trials.entries() : []) {
      const verdict = path.length > 0 && verifyPath(problem, path);
      if (verdict && !verdict.valid) {
        throw new Error(`${problem.name}, ${planner}, seed ${seeds[index]}: ${verdict.reason}`);
      }
    }
    const colliding = proved ? 0 : trials.filter(({ path }) => collides(problem, path)).length;
    return { planner, settings, trials, colliding };
  });
}

function printRows(model: string, rows: Row[]): void {
  const milliseconds = ({ trials }: Row): ReturnType<typeof median> =>
    median(ascending(trials.map(({ seconds }) => 1000 * seconds)));
  const baselines = rows.filter(({ planner }) => planner === AT_DEFAULT || planner === AT_FINE);
  for (const row of rows) {
    const cells = [
      model,
      row.planner,
      Object.entries(row.settings).map((entry) => entry.join(" ")).join(", "),
      `${row.trials.filter(({ path }) => path.length > 0).length}/${row.trials.length}`,
      row.colliding,
      formatEstimate(milliseconds(row)),
      ...baselines.map((baseline) =>
        baselines.includes(row) ? "" : formatNumber(milliseconds(baseline).value / milliseconds(row).value)
      ),
    ];
    console.log(tableRow(cells));
  }
}

export default async function compare(args: string[]): Promise<void> {
  const counted = /^[1-9]\d*$/.test(args[0]);
  const seeds = seedsFrom(1, counted ? Number(args[0]) : DEFAULT_SEEDS);
  const names = args.slice(counted ? 1 : 0);
  const tuned = await readTuned();
  const untuned = (names.length > 0 ? names : MODELS).find((name) => !Object.hasOwn(tuned, name));
  if (untuned !== undefined) {
    throw new InputError(
      `${untuned} has no tuned ranges: run \`deno task bench ompl_tune ${untuned}\` first`,
    );
  }
  await buildPeer(console.error);
  using core = pinToOneCore();
  console.log(
    `${await describePeer()}; seeds 1 to ${seeds.length}, ${TIME_LIMIT} s each; one planner at a time` +
      `${core.pinned ? ", all on one core" : ""}.\n` +
      "OMPL's range and resolution are fractions of its space's extent, and its paths need only avoid contact.\n" +
      "Each of ours is verified to keep half the clearance. An unsolved run counts as infinite time.\n",
  );
  console.log(
    tableHeader(["model", "planner", "settings"], [
      "solved",
      "paths that collide",
      "median ms [95%]",
      "times as fast as OMPL, default",
      "as OMPL, fine",
    ]),
  );
  for await (const [name, problem] of loadModels(names)) {
    printRows(name, await measure(problem, tuned[name], seeds));
  }
}
