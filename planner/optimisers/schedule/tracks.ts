// A schedule's tracks have whole ticks for their times.
import { copyPose, POSE, samePoseAt } from "../../geometry/poses.ts";
import { spatialPose } from "../../model/problem.ts";
import type { Track } from "../../model/trajectory.ts";
import type { Bodies } from "../../bodies/rigid/bodies.ts";

export const arrivalOf = ({ times }: Track): number => times[times.length - 1];

export const latest = (ticks: number[]): number => ticks.reduce((most, tick) => Math.max(most, tick));

export function tetheredRobots({ scene }: Bodies): Set<number> {
  return new Set(scene.problem.tethers?.flatMap(({ robots }) => robots));
}

/** Writes a leg's two ends, as poses of seven numbers, and says whether the robot moves on it. The last has one end. */
export function writeLeg({ poses }: Track, leg: number, out: Float64Array): boolean {
  copyPose(spatialPose(poses[leg]), 0, out, 0);
  copyPose(spatialPose(poses[leg + 1] ?? poses[leg]), 0, out, POSE);
  return !samePoseAt(out, 0, POSE);
}
