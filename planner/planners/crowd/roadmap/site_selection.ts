import type { Random } from "../../../sampling/random.ts";
import { PointGrid } from "../../../geometry/point_grid.ts";
import { inBatches, type Work } from "../../../timing/work.ts";
import { areAligned, type Retraction, type Sample } from "./retraction.ts";
import { probe } from "./sampling.ts";
import type { SparseGraph } from "./sparse_graph.ts";
import { relax } from "./relaxation.ts";

/** Samples are taken at this share of the gap, since spreading then moves them apart. */
const CROWDED = 0.88;

/**
 * Fills the free space round the sites so far: passages first, then the lanes by walls, then the open. Returns
 * whether some passage is too narrow for a robot in just any orientation.
 */
export function* fillSites(
  sites: SparseGraph,
  retraction: Retraction,
  turnsToFit: boolean,
  random: Random,
): Work<boolean> {
  const { gates, others } = yield* probe(retraction, random), approaches: Sample[] = [];
  // A robot that has to line up needs a passage's narrowest place. Any other is best served by its widest.
  gates.sort((a, b) => turnsToFit ? a.room - b.room : b.room - a.room);
  yield* inBatches(
    gates.length,
    256,
    (index) => pinGate(sites, retraction, gates[index], turnsToFit, approaches),
  );
  const samples = gates.concat(others);
  yield* addSpread(sites, retraction, samples, turnsToFit);
  yield* sites.link(approaches.concat(samples));
  return gates.some(({ room }) => room < retraction.scales.ample);
}

/** Adds the sites that a gate calls for and that must not be moved, and notes the samples that may help to reach it. */
function pinGate(
  sites: SparseGraph,
  retraction: Retraction,
  gate: Sample,
  turnsToFit: boolean,
  approaches: Sample[],
): void {
  const { gap, ample } = retraction.scales;
  if (turnsToFit && gate.room < ample) {
    if (
      !gate.isBottleneck || isLinedUp(sites, gate, 0.8 * gap, ({ isBottleneck }) => Boolean(isBottleneck))
    ) return;
    for (const sample of [gate, ...retraction.approaches(gate)]) {
      if (!isLinedUp(sites, sample, gap / 3, () => true)) sites.add(sample, 0);
    }
    return;
  }
  const junction = sites.grid.within(gate.x, gate.y, gate.z, gap / 2, 1)
    ? undefined
    : retraction.junctionNear(gate);
  if (junction) sites.add(junction, CROWDED * gap);
  if (gate.room <= retraction.tightRoom) approaches.push(...retraction.approaches(gate));
}

/** Whether a site nearby is on the line through a sample, and has a heading along that line. */
function isLinedUp(
  sites: SparseGraph,
  { x, y, z, heading }: Sample,
  within: number,
  counts: (site: Sample) => boolean,
): boolean {
  const count = sites.grid.within(x, y, z, within);
  return sites.grid.found.slice(0, count).some((index) => {
    const site = sites.samples[index],
      aside = (site.y - y) * Math.cos(heading) - (site.x - x) * Math.sin(heading);
    return counts(site) && areAligned(heading, site.heading) && Math.abs(aside) < within / 16;
  });
}

/** For long robots a site in a tight place is no substitute for one to turn in, and takes no room from it. */
function* addSpread(
  sites: SparseGraph,
  retraction: Retraction,
  candidates: Sample[],
  turnsToFit: boolean,
): Work {
  const { gap, reach, ample } = retraction.scales,
    counts = ({ room }: Sample): boolean => !turnsToFit || room >= 0.99 * ample;
  const grid = new PointGrid(retraction.bounds, reach),
    samples = sites.samples.filter(counts),
    pinned = samples.length;
  const take = (sample: Sample): void => {
    grid.add(sample.x, sample.y, sample.z);
    samples.push({ ...sample });
  };
  samples.splice(0).forEach(take);
  yield* inBatches(candidates.length, 2048, (index) => {
    const sample = candidates[index];
    if (counts(sample) && !grid.within(sample.x, sample.y, sample.z, CROWDED * gap, 1)) take(sample);
  });
  yield* relax(samples, pinned, grid, retraction);
  yield* inBatches(samples.length - pinned, 1024, (index) => {
    const sample = samples[pinned + index];
    if (!turnsToFit) return sites.add(sample, CROWDED * gap);
    // A robot leaves a tight site sideways, and must find its own heading here before it can turn.
    const count = sites.grid.within(sample.x, sample.y, sample.z, reach), headings: number[] = [];
    for (const site of sites.grid.found.slice(0, count).map((near) => sites.samples[near])) {
      if (!counts(site) && !headings.some((heading) => areAligned(heading, site.heading))) {
        headings.push(site.heading);
      }
    }
    (headings.length > 0 ? headings : [sample.heading]).forEach((heading, i) => {
      sites.add({ ...sample, x: sample.x + i * 1e-4 * gap, heading }, 0);
    });
  });
}
