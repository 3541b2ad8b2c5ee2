import { ascending, formatNumber, quantile } from "../experiments/statistics/mod.ts";
import { BUILT_IN_MODELS } from "../problems/built_in.ts";
import { loadProblem, MissingModelError } from "../problems/load.ts";
import { tableHeader, tableRow } from "./markdown.ts";
import { compileScene } from "../planner/bodies/rigid/compile_scene.ts";
import type { Problem } from "../planner/model/problem.ts";
import { PLANNERS } from "../planner/planners/mod.ts";
import { runScene, warmUp } from "../planner/run/run_scene.ts";
import { verifyPath } from "../planner/verify/mod.ts";

/** Star and Quick are left out: they do the same steps, and rewire as well. */
const NAMED = PLANNERS.flatMap(({ name, hasVariants }) => hasVariants ? [name, `${name}-c`] : [name]);
/** The first few size the comparison, and their paths are verified. Seeds then go on until `auto` has had these seconds. */
const SEEDS = { first: 7, fewest: 21, most: 501, seconds: 1 };
/** A planner is cut off at this many times `auto`'s first median, or these seconds, and dropped once most of its runs are. */
const PATIENCE = 2, LEAST_LIMIT = 0.005;

const median = (seconds: number[]): number => quantile(ascending(seconds), 0.5);

function compare(problem: Problem): (string | number)[] {
  const scene = compileScene(problem), winners: string[] = [];
  const time = (algorithm: string, seed: number, timeLimit?: number): number => {
    warmUp(scene, { algorithm });
    const { firstPathSeconds, path, settings } = runScene(scene, { algorithm, seed, timeLimit });
    if (algorithm !== "auto") return firstPathSeconds ?? Infinity;
    const verdict = seed <= SEEDS.first ? verifyPath(problem, path) : undefined;
    if (verdict && !verdict.valid) throw new Error(`${problem.name}, seed ${seed}: ${verdict.reason}`);
    winners[seed - 1] = settings.algorithm;
    return firstPathSeconds ?? Infinity;
  };
  const first = Array.from({ length: SEEDS.first }, (_, i) => time("auto", i + 1));
  const seeds = Math.min(Math.max(Math.ceil(SEEDS.seconds / median(first)), SEEDS.fewest), SEEDS.most);
  const limit = Math.max(PATIENCE * median(first), LEAST_LIMIT),
    times = new Map(["auto", ...NAMED].map((name) => [name, [] as number[]]));
  for (let seed = 1; seed <= seeds; seed++) {
    // A seed that has just been run is quicker the second time, so the order is reversed by turns.
    for (const [name, own] of seed % 2 ? times : [...times].reverse()) {
      const cutOff = own.filter((each) => each === Infinity).length;
      if (cutOff > Math.max(SEEDS.first, own.length) / 2) continue;
      own.push(time(name, seed, name === "auto" ? undefined : limit));
    }
  }
  const [best] = NAMED.toSorted((a, b) => median(times.get(a)!) - median(times.get(b)!) || 0);
  const [ours, theirs] = ["auto", best].map((name) => median(times.get(name)!));
  const [[usual]] = [...Map.groupBy(winners, String)].sort((a, b) => b[1].length - a[1].length);
  return [
    usual,
    best,
    seeds,
    formatNumber(1000 * ours),
    formatNumber(1000 * theirs),
    (ours / theirs).toFixed(2),
  ];
}

/** `auto [PROBLEM]…`: its median time to the first path beside that of the best named planner, run by turns. */
export default async function auto(sources: string[]): Promise<void> {
  console.log(
    tableHeader(["model", "`auto` mostly takes", "the best named"], [
      "seeds",
      "`auto`, ms",
      "the best, ms",
      "ratio",
    ]),
  );
  for (const source of sources.length > 0 ? sources : BUILT_IN_MODELS) {
    try {
      const problem = await loadProblem(source);
      console.log(tableRow([problem.name, ...compare(problem)]));
    } catch (error) {
      if (!(error instanceof MissingModelError)) throw error;
      console.error(`Left out: ${error.message}`);
    }
  }
}
