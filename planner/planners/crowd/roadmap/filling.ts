import type { Random } from "../../../sampling/random.ts";
import { PointGrid } from "../../../geometry/point_grid.ts";
import { inBatches, type Work } from "../../../timing/work.ts";
import { areAligned, type Lanes, type Spot } from "./lanes.ts";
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
  yield* addSpread(sites, lanes, spots, turnsToFit);
  yield* sites.link(approaches.concat(spots));
  return gates.some(({ room }) => room < lanes.gauge.ample);
}

/** Adds the sites that a gate calls for and that must not be moved, and notes the spots that may help to reach it. */
function pinGate(sites: Sites, lanes: Lanes, gate: Spot, turnsToFit: boolean, approaches: Spot[]): void {
  const { gap, ample } = lanes.gauge;
  if (turnsToFit && gate.room < ample) {
    if (!gate.isPinch || isLinedUp(sites, gate, 0.8 * gap, ({ isPinch }) => Boolean(isPinch))) return;
    for (const spot of [gate, ...lanes.approaches(gate)]) {
      if (!isLinedUp(sites, spot, gap / 3, () => true)) sites.add(spot, 0);
    }
    return;
  }
  const junction = sites.grid.within(gate.x, gate.y, gate.z, gap / 2, 1)
    ? undefined
    : lanes.junctionNear(gate);
  if (junction) sites.add(junction, CROWDED * gap);
  if (gate.room <= lanes.tightRoom) approaches.push(...lanes.approaches(gate));
}

/** Whether a site nearby is on the line through a spot, and has a heading along that line. */
function isLinedUp(
  sites: Sites,
  { x, y, z, heading }: Spot,
  within: number,
  counts: (site: Spot) => boolean,
): boolean {
  const count = sites.grid.within(x, y, z, within);
  return sites.grid.found.slice(0, count).some((index) => {
    const site = sites.spots[index],
      aside = (site.y - y) * Math.cos(heading) - (site.x - x) * Math.sin(heading);
    return counts(site) && areAligned(heading, site.heading) && Math.abs(aside) < within / 16;
  });
}

/** For long robots a site in a tight place is no substitute for one to turn in, and takes no room from it. */
function* addSpread(sites: Sites, lanes: Lanes, candidates: Spot[], turnsToFit: boolean): Work {
  const { gap, reach, ample } = lanes.gauge,
    counts = ({ room }: Spot): boolean => !turnsToFit || room >= 0.99 * ample;
  const grid = new PointGrid(lanes.bounds, reach), spots = sites.spots.filter(counts), pinned = spots.length;
  const take = (spot: Spot): void => {
    grid.add(spot.x, spot.y, spot.z);
    spots.push({ ...spot });
  };
  spots.splice(0).forEach(take);
  yield* inBatches(candidates.length, 2048, (index) => {
    const spot = candidates[index];
    if (counts(spot) && !grid.within(spot.x, spot.y, spot.z, CROWDED * gap, 1)) take(spot);
  });
  yield* spread(spots, pinned, grid, lanes);
  yield* inBatches(spots.length - pinned, 1024, (index) => {
    const spot = spots[pinned + index];
    if (!turnsToFit) return sites.add(spot, CROWDED * gap);
    // A robot leaves a tight site sideways, and must find its own heading here before it can turn.
    const count = sites.grid.within(spot.x, spot.y, spot.z, reach), headings: number[] = [];
    for (const site of sites.grid.found.slice(0, count).map((near) => sites.spots[near])) {
      if (!counts(site) && !headings.some((heading) => areAligned(heading, site.heading))) {
        headings.push(site.heading);
      }
    }
    (headings.length > 0 ? headings : [spot.heading]).forEach((heading, i) => {
      sites.add({ ...spot, x: spot.x + i * 1e-4 * gap, heading }, 0);
    });
  });
}
