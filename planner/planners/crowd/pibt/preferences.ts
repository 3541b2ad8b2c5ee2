import type { Random } from "../../../sampling/random.ts";
import { type Crowd, NOBODY } from "./crowd.ts";

// What a robot weighs against its cost to go, in the roadmap's spacings. They were fitted on maps of rooms,
// mazes and caves.
/** For each spacing of an edge beyond the first, since a long edge holds up the round. */
const LONG = 2;
/** For standing still, and at most for chance, which breaks ties. */
const STAY = 0.5, NOISE = 0.25;
/** For a vertex at which another robot stands, and for one that is still on the pusher's way. */
const OCCUPIED = 0.8, HINDER = 1;

const keys: number[] = [];

/** Puts the vertices that a robot may take, its own too, on the stack in order of merit. Returns the new top. */
export function listPreferences(
  crowd: Crowd,
  robot: number,
  pusher: number,
  random: Random,
  stack: number[],
  base: number,
): number {
  const { roadmap: { first, to, lengths, spacing }, open } = crowd.agents[robot], here = crowd.at[robot];
  const table = crowd.tables[robot], occupants = crowd.occupants[robot], wish = crowd.wishes[robot];
  const pushersTable = pusher !== NOBODY && crowd.occupants[pusher] === occupants
    ? crowd.tables[pusher]
    : undefined;

  let count = 1;
  stack[base] = here;
  keys[0] = wish >= 0 ? -Number.MAX_VALUE : STAY;
  for (let edge = first[here]; edge < first[here + 1]; edge++) {
    const vertex = to[edge], length = lengths[edge] / spacing, rise = (table[vertex] - table[here]) / spacing;
    if (!open[edge] || rise === Infinity) continue;

    let key = rise + NOISE * random.uniform();
    if (pusher === NOBODY) key += LONG * Math.max(length - 1, 0);
    if (pushersTable && pushersTable[vertex] < pushersTable[here]) key += HINDER;
    if (occupants[vertex] !== NOBODY) key += OCCUPIED;
    // Whatever stands in the way, a step toward the goal ranks before standing still.
    if (rise < 0) key = Math.min(key, STAY + 0.01 * rise);
    if (vertex === wish) key = -Infinity;
    let slot = count++;
    for (; slot > 0 && keys[slot - 1] > key; slot--) {
      keys[slot] = keys[slot - 1];
      stack[base + slot] = stack[base + slot - 1];
    }
    keys[slot] = key;
    stack[base + slot] = vertex;
  }
  return base + count;
}
