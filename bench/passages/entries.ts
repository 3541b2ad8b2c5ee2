import { ascending, median } from "../../experiments/statistics/estimates.ts";
import { formatNumber } from "../../experiments/statistics/format.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { collides, type Contender, theirs } from "../ompl/contenders.ts";
import { DEFAULT_RESOLUTION, startPeer, type Trial } from "../ompl/peer.ts";

/** One planner's trials on one problem. */
export type Entry = Trial[];

const OMPL_PLANNERS = ["BiTRRT", "RRTConnect", "BKPIECE1", "LBKPIECE1"];

/** The search's time: its CPU time where that is less, as it is on a busy machine. Infinite without a path. */
function timeOf({ seconds, cpuSeconds }: Trial): number {
  return seconds < Infinity ? Math.min(seconds, cpuSeconds || seconds) : Infinity;
}

function medianOf(...times: number[]): number {
  return median(ascending(times)).value;
}

/** Runs the seeds, and stops early once most of them have taken longer than `toBeat`. */
export async function measure(
  run: Contender,
  seeds: number[],
  limit: number,
  toBeat = Infinity,
): Promise<Entry> {
  const entry: Entry = [];
  for (const seed of seeds) {
    entry.push(await run(seed, limit));
    if (entry.filter((trial) => timeOf(trial) > toBeat).length > seeds.length / 2) break;
  }
  return entry;
}

/** A limit is on the wall clock, so a failure is given with the CPU time that it really had. */
function noneIn(entry: Entry): string {
  const spent = entry.filter(({ seconds }) => seconds === Infinity).map(({ cpuSeconds }) => cpuSeconds);
  return `none in ${formatNumber(medianOf(...spent))}`;
}

export function summarise(entry: Entry, statistic: (...times: number[]) => number = medianOf): string {
  const times = entry.map(timeOf), value = statistic(...times), solved = times.filter(Number.isFinite).length;
  const figure = value < Infinity ? formatNumber(value) : noneIn(entry);
  return solved > 0 && solved < times.length ? `${figure} (${solved} of ${times.length} solved)` : figure;
}

/** The best median of four planners at OMPL's defaults, and how many of that one's paths collide. */
export async function bestOfOmpl(problem: Problem, seeds: number[], limit: number): Promise<string[]> {
  await using peer = await startPeer(problem);
  let best = { planner: "", entry: [] as Entry, time: Infinity };
  const trials: Entry = [];
  for (const planner of OMPL_PLANNERS) {
    // A run far beyond the best median cannot be the median of a better planner, so it need not end.
    const run = theirs(peer, { planner, resolution: DEFAULT_RESOLUTION });
    const entry = await measure(run, seeds, Math.min(limit, 1 + 8 * best.time), Math.min(limit, best.time));
    const time = entry.length === seeds.length ? medianOf(...entry.map(timeOf)) : Infinity;
    trials.push(...entry);
    if (time < best.time) best = { planner, entry, time };
  }
  if (best.time === Infinity) return [summarise(trials, () => Infinity), ""];
  const paths = best.entry.map(({ path }) => path).filter((path) => path.length > 0);
  const colliding = paths.filter((path) => collides(problem, path)).length;
  return [`${summarise(best.entry)}, ${best.planner}`, `${colliding} of ${paths.length}`];
}

/**
 * Any program that is run as `BINARY PROBLEM.cfg SECONDS SEED`, and prints `solved 1.23 s` if it finds a
 * path.
 */
export function referenceBinary(binary: string, file: string): Contender {
  return async (seed, limit) => {
    const { stdout } = await new Deno.Command(binary, { args: [file, String(limit), String(seed)] }).output();
    const seconds = Number(/^solved ([\d.]+) s/m.exec(new TextDecoder().decode(stdout))?.[1] ?? Infinity);
    return { seconds, cpuSeconds: Math.min(seconds, limit), path: [] };
  };
}
