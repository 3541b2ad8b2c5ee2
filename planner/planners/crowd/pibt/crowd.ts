import { POSE } from "../../../geometry/poses.ts";
import type { DistanceTable } from "../distance_tables.ts";
import type { Roadmap } from "../roadmap/roadmap.ts";
import type { Agent } from "../roadmap/agent.ts";

export const NOBODY = -1;

/** Robots on their roadmaps: where each is, and where it wants to go. */
export class Crowd {
  readonly agents: Agent[];
  readonly tables: DistanceTable[];
  readonly at: Int32Array;
  /** For each robot, who stands at each vertex of its roadmap. */
  readonly occupants: Int32Array[];
  /** Where a robot that is giving way wants to be next, whatever its table says; or -1. */
  readonly wishes: Int32Array;

  constructor(agents: Agent[], tables: DistanceTable[]) {
    const ofRoadmap = new Map<Roadmap, Int32Array>();
    this.agents = agents;
    this.tables = tables;
    this.at = Int32Array.from(agents, ({ start }) => start);
    this.wishes = new Int32Array(agents.length).fill(-1);
    this.occupants = agents.map(({ roadmap, start, robot }) => {
      if (!ofRoadmap.has(roadmap)) ofRoadmap.set(roadmap, new Int32Array(roadmap.count).fill(NOBODY));
      ofRoadmap.get(roadmap)![start] = robot;
      return ofRoadmap.get(roadmap)!;
    });
  }

  costToGo(robot: number): number {
    return this.tables[robot][this.at[robot]];
  }

  /** The square of the distance between a vertex of one robot's roadmap and a vertex of another's. */
  squaredBetween(robot: number, vertex: number, other: number, otherVertex: number): number {
    const a = this.agents[robot].roadmap.poses, b = this.agents[other].roadmap.poses;
    const i = POSE * vertex, j = POSE * otherVertex;
    return (a[i] - b[j]) ** 2 + (a[i + 1] - b[j + 1]) ** 2 + (a[i + 2] - b[j + 2]) ** 2;
  }

  writePose(robot: number, vertex: number, out: Float64Array, at: number): void {
    const { placement, roadmap } = this.agents[robot];
    placement.write(roadmap, vertex, out, at);
  }

  /** The robot itself, those at the `count` vertices nearest to it by edges, and those of other roadmaps close by. */
  robotsAround(robot: number, count: number): number[] {
    const { roadmap: { first, to, spacing }, radius } = this.agents[robot],
      occupants = this.occupants[robot];
    const vertices = new Set([this.at[robot]]);
    for (const vertex of vertices) {
      for (let edge = first[vertex]; edge < first[vertex + 1] && vertices.size < count; edge++) {
        vertices.add(to[edge]);
      }
    }
    return [...this.at.keys()].filter((other) => {
      if (this.occupants[other] === occupants && vertices.has(this.at[other])) return true;
      const near = radius + this.agents[other].radius + spacing;
      return this.squaredBetween(robot, this.at[robot], other, this.at[other]) < near * near;
    });
  }

  move(robot: number, to: number): void {
    const occupants = this.occupants[robot];
    if (occupants[this.at[robot]] === robot) occupants[this.at[robot]] = NOBODY;
    occupants[this.at[robot] = to] = robot;
  }
}
