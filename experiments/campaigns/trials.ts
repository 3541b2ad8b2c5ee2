// What a campaign learns of a model before it runs any task on it.
import type { Ends } from "../../planner/bodies/fleet.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { RigidFleet } from "../../planner/bodies/rigid/fleet.ts";
import type { Scene } from "../../planner/bodies/rigid/scene.ts";
import type { Problem } from "../../planner/model/problem.ts";
import type { SettingName, Settings } from "../../planner/model/settings.ts";
import { autoTurns } from "../../planner/planners/auto.ts";
import { Search } from "../../planner/planners/search.ts";
import { algorithmName } from "../../planner/planners/planner.ts";
import { hara, rrt } from "../../planner/planners/trees/mod.ts";
import { completeSettings, significantSettings } from "../../planner/run/settings.ts";
import { Clock } from "../../planner/timing/clock.ts";

/** Departures are looked for during this many pauses of that work, and for errors during these seconds too. */
const PATIENCE = { steps: 2000, seconds: 2 };
const SEEDS = [1, 2, 3];

/**
 * Throws if an end is in collision or wedged, unless finding that out takes long: then it is left to the runs, on their
 * clocks. Whether it gives the ends does not depend on the machine, since task ids follow from them.
 */
export function checkEnds(scene: Scene): Ends | undefined {
  using work = new RigidFleet(scene).findEnds();
  const deadline = performance.now() + 1000 * PATIENCE.seconds;
  for (let step = 0; step < PATIENCE.steps || performance.now() < deadline; step++) {
    const { done, value } = work.next();
    if (done) return step < PATIENCE.steps ? value : undefined;
  }
}

/**
 * The one planner that `auto` stands for in a campaign, where all runs of a cell must be the same planner's. A brief
 * first turn is played on a few seeds, and decides if it finds a path on most; otherwise the next candidate does.
 */
function resolveAuto(scene: Scene, given: Partial<Settings>): string {
  const ends = checkEnds(scene);
  const query = { fleet: new RigidFleet(scene), settings: completeSettings(given) };
  const [first, second] = autoTurns(query, ends ?? scene);
  const solves = (seed: number): boolean => {
    if (!ends) return false;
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
