import { cpuUsage } from "node:process";
import { loadProblem, MissingModelError } from "../../problems/load.ts";
import type { Path, Problem } from "../../planner/model/problem.ts";
import { runScene, warmUp } from "../../planner/run/run_scene.ts";
import type { Scene } from "../../planner/bodies/rigid/scene.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { DEFAULT_RESOLUTION, type Peer, type PeerSettings, type Trial } from "./peer.ts";

export const MODELS = ["discs-small", "cradle-9", "cradle-25-coarse", "cubicles"];
export const TIME_LIMIT = 10;

/** A planner at fixed settings. */
export type Contender = (seed: number, timeLimit: number) => Trial | Promise<Trial>;

export function seedsFrom(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + i);
}

/** The named models, or else all, less those whose files the user does not have. */
export async function* loadModels(names: string[]): AsyncGenerator<[name: string, Problem]> {
  for (const name of names.length > 0 ? names : MODELS) {
    try {
      yield [name, await loadProblem(name)];
    } catch (error) {
      if (!(error instanceof MissingModelError) || names.length > 0) throw error;
      console.error(`Left out: ${error.message}`);
    }
  }
}

export function ours(scene: Scene, settings: Partial<Settings>): Contender {
  warmUp(scene, settings);
  return (seed, timeLimit) => {
    const before = cpuUsage();
    const { firstPathSeconds, path } = runScene(scene, { ...settings, seed, timeLimit });
    const { user, system } = cpuUsage(before);
    return { seconds: firstPathSeconds ?? Infinity, cpuSeconds: (user + system) / 1e6, path };
  };
}

export function theirs(peer: Peer, settings: PeerSettings): Contender {
  return (seed, timeLimit) => peer.run(settings, seed, timeLimit);
}

/** Whether bodies touch anywhere along one of OMPL's paths. */
export function collides(problem: Problem, path: Path): boolean {
  return path.length > 0 && !verifyPath(problem, path, { clearance: 0 }).valid;
}

/**
 * The coarsest resolution at which none of these seeds' paths collides, going down from the default by
 * steps of √2. A finer one would only slow OMPL down; other seeds may well collide at this one.
 */
export async function findSafeResolution(
  problem: Problem,
  peer: Peer,
  settings: Omit<PeerSettings, "resolution">,
  seeds: number[],
): Promise<number> {
  const anyCollides = async (resolution: number): Promise<boolean> => {
    for (const seed of seeds) {
      if (collides(problem, (await peer.run({ ...settings, resolution }, seed, TIME_LIMIT)).path)) {
        return true;
      }
    }
    return false;
  };
  for (let step = 0; step <= 24; step++) {
    const resolution = Number((DEFAULT_RESOLUTION / Math.SQRT2 ** step).toPrecision(2));
    if (!await anyCollides(resolution)) return resolution;
  }
  throw new Error(
    `${problem.name}: OMPL's paths collide at every resolution, so the peer or the verifier is wrong`,
  );
}
