// A schedule's tracks have whole ticks for their times.
import { copyPose, POSE, samePoseAt } from "../../geometry/poses.ts";
import { type Pose, spatialPose } from "../../model/problem.ts";
import { extendTrack, type Track } from "../../model/trajectory.ts";

export const arrivalOf = ({ times }: Track): number => times[times.length - 1];

/** Waits until `departure`, and then moves to the pose. */
export function moveOn(track: Track, departure: number, arrival: number, pose: Pose): void {
  if (departure > arrivalOf(track)) extendTrack(track, departure, track.poses[track.poses.length - 1]);
  extendTrack(track, arrival, pose);
}

/** Writes a leg's two ends, as poses of seven numbers, and says whether the robot moves on it. The last has one end. */
export function writeLeg({ poses }: Track, leg: number, out: Float64Array): boolean {
  copyPose(spatialPose(poses[leg]), 0, out, 0);
  copyPose(spatialPose(poses[leg + 1] ?? poses[leg]), 0, out, POSE);
  return !samePoseAt(out, 0, POSE);
}
