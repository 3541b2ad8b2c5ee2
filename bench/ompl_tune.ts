// `deno task bench ompl_tune [MODEL...]` searches the steering range of OMPL and of our planners in the same
// way, on seeds that `bench ompl` does not use, and rewrites ompl/tuned.json. It takes a few minutes.
import { formatNumber } from "../experiments/statistics/format.ts";
import { compileScene } from "../planner/bodies/rigid/compile_scene.ts";
import { findSafeResolution, loadModels, ours, seedsFrom, theirs } from "./ompl/contenders.ts";
import { DEFAULT_RESOLUTION, startPeer } from "./ompl/peer.ts";
import { fastestOf, recordTuned, type Tuned } from "./ompl/tuning.ts";
import { tableHeader, tableRow } from "./markdown.ts";

const SEEDS = seedsFrom(1001, 31);
/** Fractions of the space's extent, about √2 apart. */
const RANGES = [
  0.0045,
  0.006,
  0.009,
  0.0125,
  0.018,
  0.025,
  0.035,
  0.05,
  0.07,
  0.1,
  0.14,
  0.2,
  0.28,
  0.4,
  0.56,
  0.8,
  1,
];

export default async function tune(names: string[]): Promise<void> {
  console.log(tableHeader(["model", "planner", "best settings"], ["median CPU time, ms"]));
  for await (const [name, problem] of loadModels(names)) {
    const report = <Best>(planner: string, best: { candidate: Best; seconds: number }): Best => {
      console.log(
        tableRow([name, planner, JSON.stringify(best.candidate), formatNumber(1000 * best.seconds)]),
      );
      return best.candidate;
    };
    await using peer = await startPeer(problem);
    const metrics = problem.space === "se3" && problem.robots.length > 1
      ? ["rms", "sum"] as const
      : ["sum"] as const;
    const tunePeer = async (resolution: number): Promise<Tuned["default"]> => {
      const winners = [];
      for (const metric of metrics) {
        const ladder = RANGES.map((range) => ({ metric, range }));
        winners.push(await fastestOf(ladder, (settings) => theirs(peer, { ...settings, resolution }), SEEDS));
      }
      return report(`OMPL at ${resolution}`, winners.sort((a, b) => a.seconds - b.seconds)[0]);
    };
    const scene = compileScene(problem);
    const { min, max } = problem.bounds;
    const diagonal = Math.hypot(...max.map((value, axis) => value - min[axis]));
    const deltas = RANGES.map((range) => ({ delta: Number((range * diagonal).toPrecision(2)) }));
    const tuneOurs = async (algorithm: string): Promise<{ delta: number }> =>
      report(
        algorithm,
        await fastestOf(deltas, (settings) => ours(scene, { algorithm, ...settings }), SEEDS),
      );

    const atDefault = await tunePeer(DEFAULT_RESOLUTION);
    await recordTuned(name, {
      default: atDefault,
      fine: await tunePeer(await findSafeResolution(problem, peer, atDefault, SEEDS)),
      "rrt-c": await tuneOurs("rrt-c"),
      "harf-c": await tuneOurs("harf-c"),
    });
  }
}
