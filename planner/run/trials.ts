// What a campaign learns of a model before it runs any task on it.
import type { Ends } from "../bodies/fleet.ts";
import { compileScene } from "../bodies/rigid/compile_scene.ts";
import { RigidFleet } from "../bodies/rigid/fleet.ts";
import type { Scene } from "../bodies/rigid/scene.ts";
import type { Problem } from "../model/problem.ts";
import type { SettingName, Settings } from "../model/settings.ts";
import { autoTurns, firstCandidate } from "../planners/auto.ts";
import { Search } from "../planners/search.ts";
import { algorithmName, connecting, needsShapes } from "../planners/planner.ts";
import { slide } from "../planners/slide/mod.ts";
import { hara, rrt } from "../planners/trees/mod.ts";
import { completeSettings, significantSettings } from "./settings.ts";
import { Clock } from "../timing/clock.ts";

/** Pauses of the work on departures, some seconds' worth. Beyond them it is left to the runs, on their clocks. */
const MOST_STEPS = 20_000;
const SEEDS = [1, 2, 3];

/** Throws if an end is in collision or wedged, unless finding that out takes long; then there are no ends. */
export function checkEnds(scene: Scene): Ends | undefined {
  using work = new RigidFleet(scene).findEnds();
  for (let step = 0; step < MOST_STEPS; step++) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

/**
 * The one planner that `auto` stands for in a campaign, where all runs of a cell must be the same planner's. A brief
 * first turn is played on a few seeds, and decides if it finds a path on most; otherwise the next candidate does.
 */
function resolveAuto(scene: Scene, given: Partial<Settings>): string {
  const ends = checkEnds(scene);
  const query = { fleet: new RigidFleet(scene), settings: completeSettings(given) };
  // Parts that are so slow to leave their seats are an assembly.
  if (!ends) return algorithmName(needsShapes(query) ? firstCandidate(query) : connecting(slide));
  const [first, second] = autoTurns(query, ends);
  const solves = (seed: number): boolean => {
    const settings = completeSettings({ seed }), clock = new Clock();
    using search = new Search(first.algorithm, { ...query, settings }, ends, clock);
    for (const _ of search.advance(first.iterations)) clock.resume();
    return search.budget.best !== undefined;
  };
  const isDecided = first.algorithm === second.algorithm || first.algorithm.planner !== hara;
  return algorithmName(
    (isDecided || 2 * SEEDS.filter(solves).length > SEEDS.length ? first : second).algorithm,
  );
}

/** Checks a problem, and gives what `auto` stands for on it under any settings. It keeps no scene, which is dear. */
export function tryProblem(problem: Problem): (settings: Partial<Settings>) => string {
  const meanings = new Map([["", resolveAuto(compileScene(problem), {})]]);
  return (settings) => {
    // Only the settings that tell the tree planners from the others bear on it.
    const key = Object.keys(significantSettings(settings)).filter((name) =>
      rrt.reads.includes(name as SettingName)
    ).join();
    if (!meanings.has(key)) meanings.set(key, resolveAuto(compileScene(problem), settings));
    return meanings.get(key)!;
  };
}
