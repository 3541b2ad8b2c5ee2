import { ascending, quantile } from "../../experiments/statistics/estimates.ts";
import { type Contender, TIME_LIMIT } from "./contenders.ts";
import type { PeerSettings } from "./peer.ts";

/** The winners of `deno task bench ompl_tune` on one model. */
export interface Tuned {
  default: Omit<PeerSettings, "resolution">;
  fine: Omit<PeerSettings, "resolution">;
  "rrt-c": { delta: number };
  "harf-c": { delta: number };
}

/** Medians are noisy, so a walk ends only after this many rungs in a row have lost. */
const PATIENCE = 4;
const RECORD = new URL("tuned.json", import.meta.url);

export async function readTuned(): Promise<Record<string, Tuned>> {
  return JSON.parse(await Deno.readTextFile(RECORD));
}

export async function recordTuned(model: string, tuned: Tuned): Promise<void> {
  await Deno.writeTextFile(RECORD, `${JSON.stringify({ ...await readTuned(), [model]: tuned }, null, 2)}\n`);
}

/** The CPU time to a path, or infinity once that is known to pass `cap`, however busy the machine is. */
async function cappedCpuTime(run: Contender, seed: number, cap: number): Promise<number> {
  for (let timeLimit = 1.5 * cap;; timeLimit *= 3) {
    const { path, cpuSeconds } = await run(seed, timeLimit);
    if (path.length > 0) return cpuSeconds;
    if (cpuSeconds >= cap) return Infinity;
  }
}

/** The median, or infinity as soon as most runs are slower than `toBeat`. */
async function medianCpuTime(run: Contender, seeds: number[], toBeat: number): Promise<number> {
  const times: number[] = [];
  for (const seed of seeds) {
    times.push(await cappedCpuTime(run, seed, Math.min(TIME_LIMIT, toBeat)));
    if (2 * times.filter((time) => time >= toBeat).length > seeds.length) return Infinity;
  }
  return quantile(ascending(times), 0.5);
}

/** The fastest rung of a ladder of settings. It walks up from the middle and then down, while rungs still win. */
export async function fastestOf<Candidate>(
  ladder: Candidate[],
  contenderOf: (candidate: Candidate) => Contender,
  seeds: number[],
): Promise<{ candidate: Candidate; seconds: number }> {
  const middle = ladder.length >> 1;
  let best = { candidate: ladder[middle], seconds: Infinity };
  for (const walk of [ladder.slice(middle), ladder.slice(0, middle).reverse()]) {
    let losses = 0;
    for (const candidate of walk) {
      const seconds = await medianCpuTime(contenderOf(candidate), seeds, best.seconds);
      if (seconds < best.seconds) [best, losses] = [{ candidate, seconds }, 0];
      else if (++losses === PATIENCE) break;
    }
  }
  return best;
}
