import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import type { Scene } from "../../../bodies/rigid/scene.ts";
import type { Pose } from "../../../model/problem.ts";
import type { Agent } from "./agent.ts";
import { Drawing } from "./drawing.ts";
import { Retraction, type Scales } from "./retraction.ts";
import { sampleFreeSpace } from "./sampling.ts";
import { addEnds, addSamples } from "./site_selection.ts";
import { classifyBySize, type SizeClass } from "./size_classes.ts";
import { SparseGraph } from "./sparse_graph.ts";
import { validateEdges } from "./validation.ts";
import type { Random } from "../../../sampling/random.ts";
import type { Work } from "../../../timing/work.ts";

/** What may differ between two roadmaps for the same robots. */
export interface Layout {
  /** 1 for the usual spacing, down to 0 for sites at which the largest robots all but touch. */
  looseness: number;
  /** Scales the number of sites that a roadmap may have, within the memory allowed. */
  detail: number;
  mebibytes: number;
  /** Whether robots that could turn to fit do so even where no passage seems to ask for it. */
  alwaysTurns: boolean;
  /** Paths that robots found alone, as poses of seven numbers, to be made part of the roadmap. */
  lonePaths: Map<number, Pose[]>;
}

export function usualLayout(mebibytes: number): Layout {
  return { looseness: 1, detail: 1, mebibytes, alwaysTurns: false, lonePaths: new Map() };
}

/** The spacing and the gap in diameters, at the usual looseness. At √2 a robot can follow another round a right angle. */
const SPACING = Math.SQRT2, GAP = 1.17;
/** The longest ordinary edge, in spacings. */
const REACH = 1.85;
/** Each robot has a number for every vertex, and a site may have four vertices. */
const BYTES_A_SITE = { shared: 2000, eachRobot: 32 };

/** Draws a roadmap for each size class, and returns every robot's place on its own. */
export function* drawRoadmaps(bodies: Bodies, layout: Layout, random: Random): Work<Agent[]> {
  const { scene } = bodies, agents: Agent[] = [];
  for (const sizeClass of yield* classifyBySize(scene)) {
    const { members, turnsToFit } = sizeClass, scales = scalesOf(bodies, sizeClass, layout);
    const retraction = new Retraction(bodies.walls, scene.bounds, scales),
      graph = new SparseGraph(retraction);
    const samples = yield* sampleFreeSpace(retraction, random);
    // A volume nearly always has some tight place, and seldom one that has to be passed.
    const hasDoors = scene.space !== "se3" && samples.narrow.some(({ room }) => room < scales.ample);
    const turns = turnsToFit && (hasDoors || layout.alwaysTurns);
    addEnds(bodies, sizeClass, graph);
    // The way round an edge may not suit a robot's headings, so those that turn keep all edges.
    yield* graph.link(yield* addSamples(graph, retraction, samples, turnsToFit), !turns);
    const placed = yield* new Drawing(bodies, graph, turns).draw(members, layout.lonePaths);
    for (const agent of yield* validateEdges(bodies, placed)) agents.push(agent);
  }
  return agents.sort((a, b) => a.robot - b.robot);
}

function mostSites({ start: { length: robots }, space }: Scene, { detail, mebibytes }: Layout): number {
  // Robots in a volume have more ways past each other, and each site has more neighbours to pay for.
  const usual = Math.min(Math.max(400 * robots, 6000), 50_000) / (space === "se3" ? 5 : 1);
  const affordable = mebibytes * 2 ** 20 / (BYTES_A_SITE.shared + BYTES_A_SITE.eachRobot * robots);
  return Math.max(Math.min(detail * Math.max(usual, 8 * robots), affordable), 16);
}

function scalesOf({ scene, keep }: Bodies, sizeClass: SizeClass, layout: Layout): Scales {
  const { min, max } = scene.bounds, sides = max.map((high, axis) => high - min[axis]);
  const { radius, turnsToFit, members } = sizeClass, { looseness } = layout, most = mostSites(scene, layout);
  const halfWidths = Float64Array.from(members, ({ footprint }) => footprint.halfWidth).sort();
  const widest = turnsToFit ? halfWidths.at(-1)! : radius, margin = 1.01 * keep;
  // Long robots seldom all lie end to end, and small rooms would have no place for them if they had to.
  const diameter = radius + widest + 2 * keep;
  let spacing = diameter * (1.02 + (SPACING - 1.02) * looseness);
  const share = (1.01 + (GAP - 1.01) * looseness) * diameter / spacing;
  while (sides.reduce((sites, side) => sites * (1 + side / spacing), 1) > most) spacing *= 1.05;
  return {
    spacing,
    gap: share * spacing,
    reach: REACH * spacing,
    ample: radius + margin,
    least: halfWidths[0] + margin,
    needed: widest + margin,
    tight: Math.max(1.35 * (radius + margin), share * spacing / 3),
    fenced: members.some(({ robot }) => scene.insets[robot] > 0),
  };
}
