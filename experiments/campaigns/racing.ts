import { type Cell, type RunLookup, type TaskBlock, timeLimitOf } from "../records.ts";
import { type Spread, spread } from "../statistics/estimates.ts";
import { type Contest, costsOf, indexOfLeast, type Outcome, tuningBlock } from "./contest.ts";
import { makeCell } from "./ids.ts";
import { PILOT_STAGE } from "./stages.ts";

/** Each time cap is this many times the one before, from about SHORTEST_CAP up to the time limit. */
const CAP_RATIO = 4;
const SHORTEST_CAP = 0.002;
/** An outside planner may answer a tenth of a second late, so a much shorter cap would not bind it. */
const SHORTEST_OUTSIDE_CAP = 0.1;
/** A cap under this many times the leader's mean would cut off runs that decide the race. */
const HEADROOM = 2.5;

/** Nobody is dropped before this many seeds, and each later round has half as many again. */
const FIRST_ROUND = 5;
const ROUND_GROWTH = 1.5;
/** A candidate stays while, given this many standard errors, it could still be WORTHWHILE faster. */
const STANDARD_ERRORS = 1.64;
const WORTHWHILE = 0.05;

/** The time caps that a race may try, ascending. The last is the time limit itself. */
function timeCaps(limit: number, shortest: number): number[] {
  const caps = [limit];
  for (let cap = limit / CAP_RATIO; cap >= shortest; cap /= CAP_RATIO) {
    caps.unshift(Number(cap.toPrecision(2)));
  }
  return caps;
}

/**
 * Runs the candidates in rounds under a common time cap, and drops those that cannot usefully beat the leader.
 * Where the cap proves too tight for the leader, the race starts again under the next. Every decision reads
 * only finished rounds, so it is the same whenever it is made.
 */
export function race(contest: Contest, lookup: RunLookup): Outcome {
  const pilots: TaskBlock[] = [];
  const [first] = contest.candidates;
  const caps = timeCaps(timeLimitOf(first), first.outside ? SHORTEST_OUTSIDE_CAP : SHORTEST_CAP);
  for (let rung = 0;; rung++) {
    const candidates = contest.candidates.map(({ modelHash, settings, outside }) =>
      makeCell(modelHash, { ...settings, timeLimit: caps[rung] }, outside)
    );
    const heat = runHeat({ ...contest, candidates }, rung < caps.length - 1, lookup);
    if (!heat.tooTight) return { blocks: [...pilots, ...heat.blocks], winner: heat.winner };
    pilots.push(...heat.blocks.map((block) => ({ ...block, stage: PILOT_STAGE })));
  }
}

function runHeat(
  contest: Contest,
  canRaiseCap: boolean,
  lookup: RunLookup,
): Outcome & { tooTight?: boolean } {
  const { stage, candidates } = contest;
  const cap = timeLimitOf(candidates[0]);
  const seedsOf = new Map<Cell, number>();
  const blocks = (): TaskBlock[] => [...seedsOf].map(([cell, seeds]) => tuningBlock(cell, stage, seeds));
  let alive = candidates;
  for (const seeds of rounds(contest.seeds)) {
    for (const cell of alive) seedsOf.set(cell, seeds);
    const costs = alive.map((cell) => costsOf(cell, seeds, lookup));
    if (!costs.every((some) => some !== undefined)) return { blocks: blocks() };
    const scores = costs.map((some) => spread(some)!);
    const leader = indexOfLeast(scores.map((score) => score.mean));
    if (canRaiseCap && scores[leader].mean * HEADROOM > cap) return { blocks: blocks(), tooTight: true };
    if (seeds === contest.seeds) alive = [alive[leader]];
    else if (seeds >= FIRST_ROUND) {
      alive = alive.filter((_, index) => index === leader || couldWin(scores[index], scores[leader], seeds));
    }
    if (alive.length === 1) break;
  }
  return { blocks: blocks(), winner: candidates.indexOf(alive[0]) };
}

/** The seeds run by the end of each round. The round of one seed finds a hopeless cap cheaply. */
function rounds(most: number): number[] {
  const ends = most > 1 ? [1] : [];
  for (let seeds = FIRST_ROUND; seeds < most; seeds = Math.ceil(seeds * ROUND_GROWTH)) ends.push(seeds);
  return [...ends, most];
}

/** Times to a path are skewed and their spread grows with their mean, so means are compared as a log ratio. */
function couldWin(candidate: Spread, leader: Spread, seeds: number): boolean {
  const error = Math.hypot(candidate.sd! / candidate.mean, leader.sd! / leader.mean) / Math.sqrt(seeds);
  // Candidates that have all timed out show no spread, and one may yet solve a later seed.
  if (error === 0) return candidate.mean === leader.mean;
  return Math.log(candidate.mean / leader.mean) - STANDARD_ERRORS * error < Math.log(1 - WORTHWHILE);
}
