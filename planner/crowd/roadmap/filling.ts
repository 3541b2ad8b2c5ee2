import type { Random } from "../../sampling/random.ts";
import { PointGrid } from "../geometry/point_grid.ts";
import { inBatches, type Work } from "../work.ts";
import type { Lanes, Spot } from "./lanes.ts";
import { probe } from "./probes.ts";
import type { Sites } from "./sites.ts";
import { spread } from "./spreading.ts";

/** Spots are taken at this share of the gap, since spreading then moves them apart. */
const CROWDED = 0.88;

/**
 * Fills the free space round the sites so far: passages first, then the lanes by walls, then the open. Returns
 * whether some passage is too narrow for a robot in just any orientation.
 */
export function* fillSites(sites: Sites, lanes: Lanes, turnsToFit: boolean, random: Random): Work<boolean> {
  const { gates, others } = yield* probe(lanes, random), approaches: Spot[] = [];
  // A robot that has to line up needs a passage's narrowest place. Any other is best served by its widest.
  gates.sort((a, b) => turnsToFit ? a.room - b.room : b.room - a.room);
  yield* inBatches(gates.length, 256, (index) => pinGate(sites, lanes, gates[index], turnsToFit, approaches));
  const spots = gates.concat(others);
  yield* addSpread(sites, lanes, spots);
  yield* sites.link(approaches.concat(spots));
  return gates.some(({ room }) => room < lanes.gauge.ample);
}

/** Adds the sites that a gate calls for and that must not be moved, and notes the spots that may help to reach it. */
function pinGate(sites: Sites, lanes: Lanes, gate: Spot, turnsToFit: boolean, approaches: Spot[]): void {
  const { gap, ample } = lanes.gauge;
  if (turnsToFit && gate.room < ample) {
    if (!sites.add(gate, gap / 3)) return;
    for (const spot of lanes.approaches(gate)) if (!sites.add(spot, gap / 6)) approaches.push(spot);
    return;
  }
  const junction = sites.grid.within(gate.x, gate.y, gate.z, gap / 2, 1)
    ? undefined
    : lanes.junctionNear(gate);
  if (junction) sites.add(junction, CROWDED * gap);
  if (gate.room <= lanes.tightRoom) approaches.push(...lanes.approaches(gate));
}

function* addSpread(sites: Sites, lanes: Lanes, candidates: Spot[]): Work {
  const { gap, reach } = lanes.gauge, pinned = sites.spots.length;
  const grid = new PointGrid(lanes.bounds, reach), spots = sites.spots.slice();
  for (const { x, y, z } of spots) grid.add(x, y, z);
  yield* inBatches(candidates.length, 2048, (index) => {
    const spot = candidates[index];
    if (grid.within(spot.x, spot.y, spot.z, CROWDED * gap, 1)) return;
    grid.add(spot.x, spot.y, spot.z);
    spots.push({ ...spot });
  });
  yield* spread(spots, pinned, grid, lanes);
  yield* inBatches(spots.length - pinned, 2048, (index) => sites.add(spots[pinned + index], CROWDED * gap));
}
