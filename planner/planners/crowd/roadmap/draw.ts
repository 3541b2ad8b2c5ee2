import { type Pose, spatialPose } from "../../../model/problem.ts";
import type { Random } from "../../../sampling/random.ts";
import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import { PointGrid } from "../../../geometry/point_grid.ts";
import { angleBetween, blend, POSE, shiftBetween } from "../../../geometry/poses.ts";
import { yawed } from "../../../geometry/quaternion.ts";
import { inBatches, type Work } from "../../../timing/work.ts";
import { validateEdges } from "./validation.ts";
import { fillSites } from "./site_selection.ts";
import { Retraction, type Scales } from "./retraction.ts";
import { Draft, PUBLIC, Roadmap } from "./roadmap.ts";
import { SparseGraph } from "./sparse_graph.ts";
import type { Member, SizeClass } from "./size_classes.ts";
import { type Agent, Placement } from "./agent.ts";

/** What may differ between two roadmaps of one size class. */
export interface Layout {
  /** 1 for the usual spacing, down to 0 for sites at which the largest robots all but touch. */
  looseness: number;
  mostSites: number;
  /** Whether robots that could turn to fit do so even where no passage seems to ask for it. */
  alwaysTurns: boolean;
  /** Paths that robots found alone, as poses of seven numbers, to be made part of the roadmap. */
  lonePaths: Map<number, Pose[]>;
}

/** In diameters, at the usual looseness. At √2 a robot can follow another round a right angle. */
const SPACING = Math.SQRT2, GAP = 1.17;
/** In spacings. */
const REACH = 1.85;
const HEADINGS = 4;
/** Radians along one edge: between neighbouring sites, and to or from a vertex that is not a site's. */
const SITE_TURN = 0.3 * Math.PI, END_TURN = 0.6 * Math.PI;
const UNTURNED = [0, 0, 0, 1];

function scalesOf({ scene, keep }: Bodies, sizeClass: SizeClass, { looseness, mostSites }: Layout): Scales {
  const { min, max } = scene.bounds, sides = max.map((high, axis) => high - min[axis]);
  // Long robots seldom all lie end to end, and small rooms would have no place for them if they had to.
  const diameter = sizeClass.radius + (sizeClass.turnsToFit ? sizeClass.mostHalfWidth : sizeClass.radius) +
    2 * keep;
  let spacing = diameter * (1.02 + (SPACING - 1.02) * looseness);
  const share = (1.01 + (GAP - 1.01) * looseness) * diameter / spacing;
  while (sides.reduce((sites, side) => sites * (1 + side / spacing), 1) > mostSites) spacing *= 1.05;
  const margin = 1.01 * keep;
  return {
    spacing,
    gap: share * spacing,
    reach: REACH * spacing,
    ample: sizeClass.radius + margin,
    least: sizeClass.leastHalfWidth + margin,
    needed: (sizeClass.turnsToFit ? sizeClass.mostHalfWidth : sizeClass.radius) + margin,
    fenced: sizeClass.members.some(({ robot }) => scene.insets[robot] > 0),
  };
}

/** Draws a roadmap for a size class, and puts its robots on it. */
export function* drawRoadmap(
  bodies: Bodies,
  sizeClass: SizeClass,
  layout: Layout,
  random: Random,
): Work<Agent[]> {
  const { scene } = bodies, { members } = sizeClass, scales = scalesOf(bodies, sizeClass, layout);
  const retraction = new Retraction(bodies.walls, scene.bounds, scales), sites = new SparseGraph(retraction);
  seedSites(bodies, sizeClass, sites, scales);
  const hasTightGate = yield* fillSites(sites, retraction, sizeClass.turnsToFit, random);

  // A volume nearly always has some tight place, and seldom one that has to be passed.
  const turns = sizeClass.turnsToFit && (hasTightGate && scene.space !== "se3" || layout.alwaysTurns);
  const drawing = new Drawing(bodies, scales, sites, turns);
  yield* drawing.copySites();
  const placements = members.map((member) => placementOf(member, turns, scene.bounds.min.length));
  const ends: { start: number; goal: number }[] = [];
  yield* inBatches(members.length, 16, (index) => {
    const { robot } = members[index], placement = placements[index];
    drawing.addLonePath(robot, placement, layout.lonePaths.get(robot) ?? []);
    const goal = drawing.addEnd(robot, placement, spatialPose(scene.goal[robot]));
    const isThere = scene.start[robot].every((value, i) => value === scene.goal[robot][i]);
    ends.push({
      goal,
      start: isThere ? goal : drawing.addEnd(robot, placement, spatialPose(scene.start[robot])),
    });
  });
  const { speed, turnRate } = bodies.limits[members[0].robot];
  const roadmap = new Roadmap(drawing.draft, scales.spacing, speed / turnRate);
  return yield* validateEdges(
    bodies,
    roadmap,
    members.map((member, i) => ({ ...member, placement: placements[i], ...ends[i] })),
  );
}

function placementOf(
  { rotation, footprint: { centre, heading } }: Member,
  turns: boolean,
  axes: number,
): Placement {
  return new Placement(turns ? yawed(rotation, -heading) : rotation, axes === 2 ? centre.with(2, 0) : centre);
}

/** Goals come first, so that a robot that has arrived takes up one site and no more. */
function seedSites(
  { scene, walls }: Bodies,
  { members, turnsToFit }: SizeClass,
  sites: SparseGraph,
  { gap, ample }: Scales,
): void {
  const axes = scene.bounds.min.length;
  for (const end of ["goal", "start"] as const) {
    for (const member of members) {
      const { robot, footprint } = member,
        isForced = end === "goal" && scene.goalRadii[robot] === null && !turnsToFit;
      const { position: [x, y, z], turn } = placementOf(member, false, axes).vertexAt(
        spatialPose(scene[end][robot]),
        axes,
      );
      const heading = footprint.heading + 2 * Math.atan2(turn[2], turn[3]);
      const room = walls.nearest(x, y, z, ample);
      sites.add(
        { x, y, z, room, heading, isNarrow: false },
        isForced || turnsToFit && room < ample ? 0 : gap,
      );
    }
  }
}

/** Turns sites into vertices, and adds those that belong to no site. */
class Drawing {
  readonly draft = new Draft();
  readonly #bodies: Bodies;
  readonly #scales: Scales;
  readonly #sites: SparseGraph;
  readonly #headings: number;
  /** Holds every vertex under its own number. */
  readonly #grid: PointGrid;

  constructor(bodies: Bodies, scales: Scales, sites: SparseGraph, turns: boolean) {
    this.#bodies = bodies;
    this.#scales = scales;
    this.#sites = sites;
    this.#headings = turns ? HEADINGS : 1;
    this.#grid = new PointGrid(bodies.scene.bounds, scales.reach);
  }

  *copySites(): Work {
    const { grid, samples, links } = this.#sites, count = this.#headings, { draft } = this;
    yield* inBatches(grid.count, 1024, (site) => {
      const position = grid.points.subarray(3 * site, 3 * site + 3);
      if (count === 1) {
        draft.links[this.#add(position, UNTURNED, PUBLIC)] = links[site];
        return;
      }
      for (let k = 0; k < count; k++) {
        this.#add(position, yawed(UNTURNED, samples[site].heading + 2 * Math.PI * k / count), PUBLIC);
      }
      for (let vertex = count * site, k = 0; k < count; k++) {
        draft.link(vertex + k, vertex + (k + 1) % count);
        for (const other of links[site].filter((other) => other < site)) {
          for (let j = count * other; j < count * (other + 1); j++) {
            this.#linkWithin(vertex + k, j, SITE_TURN);
          }
        }
      }
    });
  }

  /** The vertex at which the robot has exactly this pose: a site's if there is one, or else one of its own. */
  addEnd(robot: number, placement: Placement, pose: Pose): number {
    const { position, turn } = placement.vertexAt(pose, this.#bodies.scene.bounds.min.length),
      [x, y, z] = position;
    const { walls, isRound } = this.#bodies, { ample } = this.#scales, grid = this.#sites.grid;
    const isPlain = this.#headings === 1 && placement.isCentred &&
      placement.base.every((value, i) => value === pose[3 + i]);
    if (isPlain && grid.within(x, y, z, 0, 1) && (isRound[robot] || walls.nearest(x, y, z, ample) >= ample)) {
      const site = grid.found[0];
      if (this.draft.links[site].length === 0) this.#linkAround(site, robot);
      return site;
    }
    const vertex = this.#add(position, turn, robot);
    placement.exact.set(vertex, pose);
    this.#linkAround(vertex, robot);
    const halfway = new Float64Array(POSE), both = [...position, ...turn, ...position, ...UNTURNED];
    if (angleBetween(both, 0, POSE) > END_TURN) {
      blend(both, 0, POSE, 0.5, halfway, 0);
      this.#linkAround(this.#add(position, [...halfway.subarray(3)], robot), robot);
    }
    return vertex;
  }

  /** Adds a robot's path as a chain of vertices, in steps no longer than the spacing. */
  addLonePath(robot: number, placement: Placement, lonePath: Pose[]): void {
    const pose = new Float64Array(POSE), axes = this.#bodies.scene.bounds.min.length;
    let last = -1;
    lonePath.forEach((to, index) => {
      const both = [...lonePath[Math.max(index - 1, 0)], ...to];
      const steps = Math.max(shiftBetween(both, 0, POSE) / this.#scales.spacing, angleBetween(both, 0, POSE));
      for (let count = index ? Math.ceil(steps) : 1, step = 1; step <= count; step++) {
        blend(both, 0, POSE, step / count, pose, 0);
        const { position, turn } = placement.vertexAt([...pose], axes);
        const vertex = this.#add(position, this.#bodies.isRound[robot] ? UNTURNED : turn, PUBLIC);
        this.#linkAround(vertex, PUBLIC, this.#sites.grid.count * this.#headings);
        if (last >= 0) this.draft.link(last, vertex);
        last = vertex;
      }
    });
  }

  #add(position: ArrayLike<number>, turn: number[], owner: number): number {
    this.#grid.add(position[0], position[1], position[2]);
    return this.draft.add(position, turn, owner);
  }

  #linkAround(vertex: number, robot: number, until: number = Infinity): void {
    const { poses, owners } = this.draft, at = POSE * vertex;
    const count = this.#grid.within(poses[at], poses[at + 1], poses[at + 2], this.#scales.reach);
    for (const other of this.#grid.found.slice(0, count)) {
      if (other < until && (owners[other] === PUBLIC || owners[other] === robot)) {
        this.#linkWithin(vertex, other, END_TURN);
      }
    }
  }

  #linkWithin(a: number, b: number, turn: number): void {
    if (angleBetween(this.draft.poses, POSE * a, POSE * b) <= turn) this.draft.link(a, b);
  }
}
