import { POSE } from "../../../geometry/poses.ts";
import type { DistanceTable } from "../distance_tables.ts";
import type { Roadmap } from "../roadmap/roadmap.ts";
import type { Agent } from "../roadmap/agent.ts";

/** In place of a robot's number. */
export const NOBODY = -1;

/** Robots on their roadmaps: where each is, and where it wants to go. */
export class Crowd {
  readonly at: Int32Array;
  /** For each robot, who stands at each vertex of its roadmap. */
  readonly occupants: Int32Array[];
  /** Where a robot that is giving way wants to be next, whatever its table says; or -1. */
  readonly wishes: Int32Array;

  constructor(readonly agents: Agent[], readonly tables: DistanceTable[]) {
    const ofRoadmap = new Map<Roadmap, Int32Array>();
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

  move(robot: number, to: number): void {
    const occupants = this.occupants[robot];
    if (occupants[this.at[robot]] === robot) occupants[this.at[robot]] = NOBODY;
    occupants[this.at[robot] = to] = robot;
  }
}
