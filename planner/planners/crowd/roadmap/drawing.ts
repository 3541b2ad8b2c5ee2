import { type Pose, spatialPose } from "../../../model/problem.ts";
import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import { PointGrid } from "../../../geometry/point_grid.ts";
import { angleBetween, blend, POSE, shiftBetween } from "../../../geometry/poses.ts";
import { yawed } from "../../../geometry/quaternion.ts";
import { inBatches, type Work } from "../../../timing/work.ts";
import type { Placed } from "./validation.ts";
import { Draft, PUBLIC, Roadmap } from "./roadmap.ts";
import { SparseGraph } from "./sparse_graph.ts";
import type { Member } from "./size_classes.ts";
import { Placement } from "./agent.ts";
import { samePose } from "../../../model/trajectory.ts";

/** The vertices at each site, for robots that turn to fit. */
const HEADINGS = 4;
/** Radians along one edge: between neighbouring sites, and to or from a vertex that is not a site's. */
const SITE_TURN = 0.3 * Math.PI, END_TURN = 0.6 * Math.PI;
/** The quaternion of no turn. */
const UNTURNED = [0, 0, 0, 1];

/** Turns sites into vertices, and adds those that belong to no site. */
export class Drawing {
  readonly #draft = new Draft();
  readonly #headings: number;
  /** Holds every vertex under its own number. */
  readonly #grid: PointGrid;

  constructor(private bodies: Bodies, private graph: SparseGraph, turns: boolean) {
    this.#headings = turns ? HEADINGS : 1;
    this.#grid = new PointGrid(bodies.scene.bounds, graph.scales.reach);
  }

  /** Makes the roadmap, and puts the robots on it. */
  *draw(members: Member[], lonePaths: Map<number, Pose[]>): Work<Placed[]> {
    const { scene, limits } = this.bodies, placed: Omit<Placed, "roadmap">[] = [];
    yield* this.#copySites();
    yield* inBatches(members.length, 16, (index) => {
      const { robot, rotation, footprint: { centre, heading } } = members[index];
      const base = this.#headings > 1 ? yawed(rotation, -heading) : rotation;
      const placement = new Placement(base, centre, scene.bounds.min.length);
      this.#addLonePath(robot, placement, lonePaths.get(robot) ?? []);
      const goal = this.#addEnd(robot, placement, spatialPose(scene.goal[robot]));
      const isThere = samePose(scene.start[robot], scene.goal[robot]);
      const start = isThere ? goal : this.#addEnd(robot, placement, spatialPose(scene.start[robot]));
      placed.push({ ...members[index], placement, start, goal });
    });
    const { speed, turnRate } = limits[members[0].robot];
    const roadmap = new Roadmap(this.#draft, this.graph.scales.spacing, speed / turnRate);
    return placed.map((each) => ({ ...each, roadmap }));
  }

  *#copySites(): Work {
    const { grid, sites, links } = this.graph, count = this.#headings, draft = this.#draft;
    yield* inBatches(grid.count, 1024, (site) => {
      const position = grid.points.subarray(3 * site, 3 * site + 3);
      if (count === 1) {
        draft.links[this.#add(position, UNTURNED, PUBLIC)] = links[site];
        return;
      }
      for (let k = 0; k < count; k++) {
        this.#add(position, yawed(UNTURNED, sites[site].heading + 2 * Math.PI * k / count), PUBLIC);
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
  #addEnd(robot: number, placement: Placement, pose: Pose): number {
    const { position, turn } = placement.vertexAt(pose),
      [x, y, z] = position;
    const { walls, isRound } = this.bodies, { ample } = this.graph.scales, grid = this.graph.grid;
    const isPlain = this.#headings === 1 && placement.isCentred &&
      placement.base.every((value, i) => value === pose[3 + i]);
    if (isPlain && grid.within(x, y, z, 0, 1) && (isRound[robot] || walls.nearest(x, y, z, ample) >= ample)) {
      const site = grid.found[0];
      if (this.#draft.links[site].length === 0) this.#linkAround(site, robot);
      return site;
    }
    const vertex = this.#add(position, turn, robot);
    placement.exact.set(vertex, pose);
    this.#linkAround(vertex, robot);
    // An end that is turned too far from the sites needs a vertex halfway round.
    const halfway = new Float64Array(POSE), both = [...position, ...turn, ...position, ...UNTURNED];
    if (angleBetween(both, 0, POSE) > END_TURN) {
      blend(both, 0, POSE, 0.5, halfway, 0);
      this.#linkAround(this.#add(position, [...halfway.subarray(3)], robot), robot);
    }
    return vertex;
  }

  /** Adds a robot's path as a chain of vertices, in steps no longer than the spacing. */
  #addLonePath(robot: number, placement: Placement, lonePath: Pose[]): void {
    const pose = new Float64Array(POSE);
    let last = -1;
    lonePath.forEach((to, index) => {
      const both = [...lonePath[Math.max(index - 1, 0)], ...to];
      const steps = Math.max(
        shiftBetween(both, 0, POSE) / this.graph.scales.spacing,
        angleBetween(both, 0, POSE),
      );
      for (let count = index ? Math.ceil(steps) : 1, step = 1; step <= count; step++) {
        blend(both, 0, POSE, step / count, pose, 0);
        const { position, turn } = placement.vertexAt([...pose]);
        const vertex = this.#add(position, this.bodies.isRound[robot] ? UNTURNED : turn, PUBLIC);
        this.#linkAround(vertex, PUBLIC, this.graph.grid.count * this.#headings);
        if (last >= 0) this.#draft.link(last, vertex);
        last = vertex;
      }
    });
  }

  #add(position: ArrayLike<number>, turn: number[], owner: number): number {
    this.#grid.add(position[0], position[1], position[2]);
    return this.#draft.add(position, turn, owner);
  }

  #linkAround(vertex: number, robot: number, until: number = Infinity): void {
    const { poses, owners } = this.#draft, at = POSE * vertex;
    const count = this.#grid.within(poses[at], poses[at + 1], poses[at + 2], this.graph.scales.reach);
    for (const other of this.#grid.found.slice(0, count)) {
      if (other < until && (owners[other] === PUBLIC || owners[other] === robot)) {
        this.#linkWithin(vertex, other, END_TURN);
      }
    }
  }

  #linkWithin(a: number, b: number, turn: number): void {
    if (angleBetween(this.#draft.poses, POSE * a, POSE * b) <= turn) this.#draft.link(a, b);
  }
}
