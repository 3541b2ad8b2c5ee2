import { makeBundle } from "../../experiments/planners/bundle.ts";
import type { ParameterValue } from "../../experiments/records.ts";
import { SupervisorClient } from "../../outside/supervisor/client.ts";
import { readPeerAnswer, search } from "../../outside/ompl/run.ts";
import type { Path, Problem } from "../../planner/model/problem.ts";
import { completeSettings } from "../../planner/run/settings.ts";

export { DEFAULT_RESOLUTION } from "../../outside/ompl/run.ts";

export interface PeerSettings {
  /** OMPL's name for it. By default RRTConnect. */
  planner?: string;
  /** `sum` is OMPL's distance in a compound space, `rms` the paper's. They are one for discs and for one body. */
  metric?: "sum" | "rms";
  /** As a fraction of the space's extent. By default the planner's own choice, which is mostly 0.2. */
  range?: number;
  resolution: number;
}

/** One search for a first path. Without a path, `seconds` is infinite and `cpuSeconds` is what it spent. */
export interface Trial {
  seconds: number;
  cpuSeconds: number;
  /** As OMPL gave it, and so perhaps in collision. */
  path: Path;
}

export interface Peer extends AsyncDisposable {
  /** The same settings and seed give the same path. */
  run(settings: PeerSettings, seed: number, timeLimit: number): Promise<Trial>;
}

const MEMORY_LIMIT = 8000;

/** One process for all runs on a problem, so that OMPL too is timed warm and with its geometry built. */
export async function startPeer(problem: Problem): Promise<Peer> {
  const supervisor = new SupervisorClient(await makeBundle({ ompl: "RRTConnect" }, "."));
  await supervisor.problems;
  return {
    async run(
      { planner = "RRTConnect", metric = "sum", range, resolution },
      seed,
      timeLimit,
    ): Promise<Trial> {
      const parameters: Record<string, ParameterValue> = {
        distance: metric,
        ...range && { rangeShare: range },
      };
      const settings = { ...completeSettings({ seed }), memoryLimit: MEMORY_LIMIT };
      const task = { problem, key: "problem", planner, parameters, settings, clearance: false };
      const response = await search(supervisor, task, { resolution, until: "first", seconds: timeLimit });
      if (response.mishap?.stop === "crashed") {
        throw new Error(`${planner} on ${problem.name}: ${response.mishap.why}\n${response.stderr}`);
      }
      const { seconds, cpuSeconds = seconds, path = null } = response.mishap
        ? { ...response, path: null }
        : readPeerAnswer(response.answer);
      return { seconds: path ? seconds : Infinity, cpuSeconds, path: path ?? [] };
    },
    [Symbol.asyncDispose]: () => supervisor.close(),
  };
}
