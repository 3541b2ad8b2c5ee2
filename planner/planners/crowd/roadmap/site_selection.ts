import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import { spatialPose } from "../../../model/problem.ts";
import { Placement } from "./agent.ts";
import { relaxed } from "./relaxation.ts";
import type { Retraction, Sample } from "./retraction.ts";
import type { Samples } from "./sampling.ts";
import type { SizeClass } from "./size_classes.ts";
import type { SparseGraph } from "./sparse_graph.ts";
import { inBatches, type Work } from "../../../timing/work.ts";

/** Sites are taken at this share of the gap, since relaxation then moves them apart. */
const CROWDED = 0.88;

/** Makes sites of the robots' ends. Goals come first, so that a robot that has arrived takes up one site and no more. */
export function addEnds(
  { scene, walls }: Bodies,
  { members, turnsToFit }: SizeClass,
  graph: SparseGraph,
): void {
  const axes = scene.bounds.min.length, { gap, ample } = graph.scales;
  for (const end of ["goal", "start"] as const) {
    for (const { robot, rotation, footprint } of members) {
      const placement = new Placement(rotation, footprint.centre, axes);
      const { position: [x, y, z], turn } = placement.vertexAt(spatialPose(scene[end][robot]));
      const heading = footprint.heading + 2 * Math.atan2(turn[2], turn[3]),
        room = walls.nearest(x, y, z, ample);
      const isForced = turnsToFit ? room < ample : end === "goal" && scene.goalRadii[robot] === null;
      graph.add({ x, y, z, room, heading, isNarrow: false }, isForced ? 0 : gap);
    }
  }
}

/**
 * Fills the free space round the sites so far: passages first, then the lanes by walls, then the open. Returns the
 * samples that may be needed to connect the sites, the likeliest first.
 */
export function* addSamples(
  graph: SparseGraph,
  retraction: Retraction,
  { narrow, others }: Samples,
  turnsToFit: boolean,
): Work<Sample[]> {
  const { gap, ample, tight } = graph.scales, approaches: Sample[] = [];
  // A robot that has to line up needs a passage's narrowest place. Any other is best served by its widest.
  narrow.sort((a, b) => turnsToFit ? a.room - b.room : b.room - a.room);
  yield* inBatches(narrow.length, 256, (index) => {
    const sample = narrow[index], { x, y, z, room } = sample;
    if (turnsToFit && room < ample) return addDoor(graph, retraction, sample);
    const junction = !graph.grid.within(x, y, z, gap / 2, 1) && retraction.junctionNear(sample);
    if (junction) graph.add(junction, CROWDED * gap);
    if (room <= tight) approaches.push(...retraction.approaches(sample));
  });
  const samples = narrow.concat(others);
  const sites = yield* relaxed(graph.sites, samples, CROWDED * gap, retraction);
  yield* inBatches(sites.length, 1024, (index) => graph.add(sites[index], CROWDED * gap));
  return approaches.concat(samples);
}

/** Gives a door that long robots must pass end on a line of sites: one in it, and one on either side. */
function addDoor(graph: SparseGraph, retraction: Retraction, door: Sample): void {
  const { gap } = graph.scales;
  if (!door.isBottleneck || inLine(graph, door, 0.8 * gap).some((site) => site.isBottleneck)) return;
  for (const sample of [door, ...retraction.approaches(door)]) {
    if (inLine(graph, sample, gap / 3).length === 0) graph.add(sample, 0);
  }
}

/** The sites nearby that are on the line through a sample, and have one of their four headings along it. */
function inLine({ grid, sites }: SparseGraph, { x, y, z, heading }: Sample, within: number): Sample[] {
  return grid.found.slice(0, grid.within(x, y, z, within)).map((index) => sites[index]).filter((site) => {
    const aside = (site.y - y) * Math.cos(heading) - (site.x - x) * Math.sin(heading);
    return Math.abs(Math.sin(2 * (heading - site.heading))) < 0.1 && Math.abs(aside) < within / 16;
  });
}
