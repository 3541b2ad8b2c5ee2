import { ALWAYS_ACCEPTED } from "../../../collision/collider.ts";
import type { Departure, Scene } from "../scene.ts";
import { InputError } from "../../../model/input_error.ts";
import type { Path, Pose, Problem } from "../../../model/problem.ts";
import { figure, nameBodyAt } from "../../../model/wording.ts";
import { verifyPath } from "../../../verify/mod.ts";
import { drawOut } from "./drawing_out.ts";
import { supportsOf } from "./normals.ts";
import { partTogether } from "./parting.ts";
import { type NearPair, type Shifts, Standing } from "./standing.ts";

type End = "start" | "goal";

function nameBoth(problem: Problem, { bodies }: NearPair): string {
  return bodies.toSorted((a, b) => a - b).map((body) => nameBodyAt(problem, body)).join(" and ");
}

function drawOutAny(standing: Standing, tight: NearPair[]): Shifts | undefined {
  for (const robot of new Set(tight.flatMap(({ bodies }) => bodies))) {
    const shifts = robot < standing.poses.length && drawOut(standing, robot, tight);
    if (shifts) return shifts;
  }
}

function stuck({ problem, clearance }: Scene, end: End, pair: NearPair, touches: boolean): InputError {
  const how = touches
    ? "touch, and no straight move parts them; give parts that are drawn with no play an inset"
    : `are ${figure(pair.gap)} apart, under the clearance, ${clearance}, and no straight move parts them; ` +
      `set the clearance below that gap`;
  return new InputError(`the ${end} is wedged: ${nameBoth(problem, pair)} ${how}`);
}

/**
 * Leads from an end at which some `crowded` robots lack the clearance to poses that a search can set out from, by
 * straight shifts that never go deeper. Throws if bodies overlap there, or no such shifts are found.
 */
export function findDeparture(scene: Scene, end: End, poses: Pose[], crowded: number[]): Departure {
  const { problem, clearance } = scene, path: Path = [poses];
  let standing = new Standing(scene, poses), tight = standing.nearPairs(crowded, clearance);
  const overlap = tight.find((pair) => !supportsOf(standing, pair));
  if (overlap) {
    throw new InputError(
      `the ${end} is in collision: ${nameBoth(problem, overlap)} overlap; ` +
        `if they are drawn to fit with no play, give one an inset`,
    );
  }
  while (tight.length > 0) {
    const nearest = tight.reduce((a, b) => b.gap < a.gap ? b : a);
    const shifts = partTogether(standing, tight) ?? drawOutAny(standing, tight);
    if (!shifts && nearest.gap >= ALWAYS_ACCEPTED * clearance) break;
    if (!shifts) throw stuck(scene, end, nearest, nearest.gap <= standing.touch);
    standing = standing.shifted(shifts);
    path.push(standing.poses);
    const before = tight.length;
    tight = standing.nearPairs(crowded, clearance);
    if (tight.length >= before) throw stuck(scene, end, nearest, nearest.gap <= standing.touch);
  }

  // The result reports what the independent check will, so the check is asked.
  const robots = problem.robots.map((robot, i) => ({ ...robot, start: poses[i], goal: undefined }));
  const verdict = verifyPath({ ...problem, robots }, path);
  if (!verdict.valid) {
    throw new InputError(`the ${end} has a contact that cannot be left with a proof: ${verdict.reason}`);
  }
  return {
    path,
    contacts: (verdict.contacts ?? []).filter((each) => each.end === "start").map((each) => ({
      ...each,
      end,
    })),
  };
}
