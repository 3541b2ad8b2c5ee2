import { turnBetween } from "../model/length.ts";
import type { Problem, Robot } from "../model/problem.ts";
import { speedLimit } from "../model/schedule.ts";
import { figure } from "../model/wording.ts";
import { originOf } from "./motion.ts";
import type { Track } from "../model/trajectory.ts";
import { norm, subtract } from "./vector.ts";
import { earliest, type Flaw } from "./verdict.ts";
import { slackAt, type Tolerance } from "./waypoints.ts";

/** Why these are not the times of so many waypoints, if they are not. */
export function findTimesFault(times: number[], waypoints: number): string | undefined {
  if (!Array.isArray(times) || times.length !== waypoints) {
    return `times must have one number for each waypoint, ${waypoints} in all`;
  }
  for (const [step, time] of times.entries()) {
    if (!Number.isFinite(time)) return `the time of waypoint ${step} is not a finite number`;
    if (step === 0 && time !== 0) return `times must start at 0, not at ${time}`;
    if (time < times[step - 1]) {
      return `time runs backward at waypoint ${step}, from ${times[step - 1]} to ${time}`;
    }
  }
}

function describeHaste(verb: string, amount: number, seconds: number, key: string, limit: number): string {
  const pace = seconds > 0 ? `at ${figure(amount / seconds, 7)}` : `by ${figure(amount)} in no time`;
  return `${verb} ${pace}, over its ${key} of ${figure(limit, 7)},`;
}

/** What a robot is behind its times is carried from leg to leg, so that rounding is forgiven only once. */
function findHaste(
  robot: Robot,
  index: number,
  { times, poses }: Track,
  secondsAt: (time: number) => number,
  tolerance: Tolerance,
): Flaw | undefined {
  const { speed, turnRate } = speedLimit(robot);
  let shiftOwed = 0, turnOwed = 0;
  for (let leg = 0; leg + 1 < poses.length; leg++) {
    const end = secondsAt(times[leg + 1]),
      seconds = end - secondsAt(times[leg]),
      to = originOf(poses[leg + 1]);
    const shift = norm(subtract(to, originOf(poses[leg])));
    const turn = turnRate === Infinity ? 0 : turnBetween(poses[leg], poses[leg + 1]);
    shiftOwed = Math.max(0, shiftOwed + shift - speed * seconds);
    turnOwed = turn === 0 && turnOwed === 0 ? 0 : Math.max(0, turnOwed + turn - turnRate * seconds);
    const lateness = tolerance.position * Math.min(end, tolerance.latest ?? Infinity);
    const forgiven = slackAt(norm(to), tolerance) + speed * lateness;
    const what = shift > speed * seconds && shiftOwed > forgiven
      ? describeHaste("moves", shift, seconds, "maxSpeed", speed)
      : turn > turnRate * seconds && turnOwed > tolerance.rotation + turnRate * lateness
      ? describeHaste("turns", turn, seconds, "maxTurnRate", turnRate)
      : undefined;
    if (what) return { time: (times[leg] + times[leg + 1]) / 2, bodies: [index], what };
  }
}

/** The first leg on which a robot is faster than its limits. `secondsAt` reads the tracks' clock. */
export function findSpeedFlaw(
  { robots }: Problem,
  tracks: Track[],
  secondsAt: (time: number) => number,
  tolerance: Tolerance,
): Flaw | undefined {
  return earliest(robots.map((robot, index) => findHaste(robot, index, tracks[index], secondsAt, tolerance)));
}
