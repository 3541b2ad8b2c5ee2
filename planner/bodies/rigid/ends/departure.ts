import { findPulls } from "./drawing_out.ts";
import { supportsOf } from "./normals.ts";
import { partTogether } from "./parting.ts";
import { type NearPair, pairKey, type Shifts, Standing } from "./standing.ts";
import type { Scene } from "../scene.ts";
import { ALWAYS_ACCEPTED } from "../../../collision/collider.ts";
import { originOf } from "../../../geometry/poses.ts";
import { norm, subtract, type Vector } from "../../../geometry/vector.ts";
import { type End, type EndContact, statedGap } from "../../../model/contact.ts";
import { InputError } from "../../../model/input_error.ts";
import type { Path, Pose, Problem } from "../../../model/problem.ts";
import { figure, nameBodies } from "../../../model/wording.ts";
import { Random } from "../../../sampling/random.ts";
import type { Work } from "../../../timing/work.ts";

/** The edges that lead out of contact at one end, from that end's own poses. With no contact there are none. */
export interface Departure {
  path: Path;
  contacts: EndContact[];
  /** How many departures the pulls that were open to its robots make, this one included. */
  variants: number;
}

export const alreadyFree = (poses: Pose[]): Departure => ({ path: [poses], contacts: [], variants: 1 });

/** Up to this many variants are taken in turn, and later ones are drawn, since there may be very many. */
const COUNTED_VARIANTS = 16;

const inOrder = ({ bodies: [a, b] }: NearPair): [number, number] => a < b ? [a, b] : [b, a];
const nameBoth = (problem: Problem, pair: NearPair): string => nameBodies(problem, inOrder(pair));

function stuck({ problem, clearance }: Scene, end: End, pair: NearPair, touches: boolean): InputError {
  const how = touches
    ? "touch, and no straight move parts them; give parts that are drawn with no play an inset"
    : `are ${figure(pair.gap)} apart, under the clearance, ${clearance}, and no straight move parts them; ` +
      `set the clearance below that gap`;
  return new InputError(`the ${end} is wedged: ${nameBoth(problem, pair)} ${how}`);
}

/** The pulls of the first robot that has any. Those come first that lead toward its other end. */
function* pullsOfAny(standing: Standing, tight: NearPair[], otherEnd: Pose[]): Work<Shifts[]> {
  for (const robot of new Set(tight.flatMap(({ bodies }) => bodies))) {
    const pulls = robot < otherEnd.length ? yield* findPulls(standing, robot, tight) : [];
    if (pulls.length === 0) continue;
    const way = subtract(originOf(otherEnd[robot]), originOf(standing.poses[robot]));
    const detour = (pull: Vector): number => norm(pull) + norm(subtract(way, pull));
    return pulls.sort((a, b) => detour(a) - detour(b)).map((pull) => new Map([[robot, pull]]));
  }
  return [];
}

/**
 * Leads from an end at which some `crowded` robots lack the clearance to poses that a search can set out from, by
 * straight shifts that never go deeper. Throws if bodies overlap there, or no such shifts are found.
 */
export function* findDeparture(
  scene: Scene,
  end: End,
  poses: Pose[],
  crowded: number[],
  variant = 0,
): Work<Departure> {
  const { problem, clearance } = scene, path: Path = [poses], contacts = new Map<string, EndContact>();
  if (crowded.length === 0) return alreadyFree(poses);
  let standing = new Standing(scene, poses),
    tight = yield* standing.nearPairs(crowded, clearance),
    variants = 1;
  for (const pair of tight) {
    if (!(yield* supportsOf(standing, pair))) {
      throw new InputError(
        `the ${end} is in collision: ${nameBoth(problem, pair)} overlap; ` +
          `if they are drawn to fit with no play, give one an inset`,
      );
    }
    const gap = pair.gap > standing.touch ? pair.gap : 0;
    if (gap < clearance / 2) {
      contacts.set(pairKey(pair), { end, bodies: inOrder(pair), gap: statedGap(gap, clearance), edges: 0 });
    }
  }

  const random = new Random(variant);
  while (tight.length > 0) {
    const nearest = tight.reduce((a, b) => b.gap < a.gap ? b : a),
      together = yield* partTogether(standing, tight);
    const choices = together
      ? [together]
      : yield* pullsOfAny(standing, tight, end === "start" ? scene.goal : scene.start);
    if (choices.length === 0 && nearest.gap >= ALWAYS_ACCEPTED * clearance) break;
    if (choices.length === 0) throw stuck(scene, end, nearest, nearest.gap <= standing.touch);
    const digit = variant < COUNTED_VARIANTS
      ? Math.floor(variant / variants) % choices.length
      : random.below(choices.length);
    variants *= choices.length;
    for (const pair of tight.filter(({ gap }) => gap < clearance / 2)) {
      const contact = contacts.get(pairKey(pair));
      if (contact) contact.edges = path.length;
    }
    standing = standing.shifted(choices[digit]);
    path.push(standing.poses);
    const before = tight.length;
    tight = yield* standing.nearPairs(crowded, clearance);
    if (tight.length >= before) throw stuck(scene, end, nearest, nearest.gap <= standing.touch);
  }
  const listed = [...contacts.values()].sort((a, b) =>
    a.bodies[0] - b.bodies[0] || a.bodies[1] - b.bodies[1]
  );
  return { path, contacts: listed, variants };
}
