// Pushing fails in a single lane that ends before the pushed robot can step aside. The pusher must then back out
// to a junction with the other following, after the swap of PIBT (Okumura 2023).
import { type Crowd, NOBODY } from "./crowd.ts";

/** What {@link onlyExit} returns where there is no one way on. */
const DEAD_END = -1, JUNCTION = -2;
const LONGEST_LANE = 200;

/** The vertex to which a lane leads on. A nook does not count if its robot has arrived. */
function onlyExit(crowd: Crowd, robot: number, from: number, vertex: number): number {
  const { roadmap: { first, to }, open } = crowd.travellers[robot], field = crowd.fields[robot];
  let exit = DEAD_END;
  for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
    const next = to[edge], occupant = crowd.occupants[robot][next];
    if (next === from || !open[edge] || field[next] === Infinity) continue;
    if (first[next + 1] - first[next] === 1 && occupant !== NOBODY && crowd.costToGo(occupant) === 0) {
      continue;
    }
    if (exit !== DEAD_END) return JUNCTION;
    exit = next;
  }
  return exit;
}

/** Whether pushing from one vertex to the next would only drive the other robot into a trap. */
export function wouldTrap(
  crowd: Crowd,
  pusher: number,
  pushed: number,
  behind: number,
  ahead: number,
): boolean {
  const own = crowd.fields[pusher], other = crowd.fields[pushed];
  while (own[ahead] < own[behind]) {
    const exit = onlyExit(crowd, pushed, behind, ahead);
    if (exit === JUNCTION) return false;
    if (exit === DEAD_END) break;
    behind = ahead;
    ahead = exit;
  }
  return other[behind] < other[ahead] && (own[behind] === 0 || own[ahead] < own[behind]);
}

function hasJunctionBehind(crowd: Crowd, robot: number, ahead: number): boolean {
  for (let steps = 0, vertex = crowd.at[robot]; steps < LONGEST_LANE; steps++) {
    const exit = onlyExit(crowd, robot, ahead, vertex);
    if (exit < 0) return exit === JUNCTION;
    ahead = vertex;
    vertex = exit;
  }
  return false;
}

/** The robot for whose sake this one should back away from the vertex that it wants, if there is one. */
export function backsOutFor(
  crowd: Crowd,
  robot: number,
  wanted: number,
  undecided: (robot: number) => boolean,
): number {
  const { first, to } = crowd.travellers[robot].roadmap, occupants = crowd.occupants[robot];
  const here = crowd.at[robot], ahead = occupants[wanted];
  if (first[wanted + 1] - first[wanted] > 4) return NOBODY;
  let partner = ahead !== NOBODY && undecided(ahead) && wouldTrap(crowd, robot, ahead, here, wanted)
    ? ahead
    : NOBODY;
  // Nor should it enter a lane in front of a robot that would then trap it.
  for (let edge = first[here]; edge < first[here + 1] && partner === NOBODY; edge++) {
    const follower = occupants[to[edge]];
    if (follower !== NOBODY && to[edge] !== wanted && wouldTrap(crowd, follower, robot, here, wanted)) {
      partner = follower;
    }
  }
  return partner !== NOBODY && hasJunctionBehind(crowd, robot, wanted) ? partner : NOBODY;
}
