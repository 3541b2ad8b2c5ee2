import { shortestOffset } from "../../planner/verify/shortest_offset.ts";
import { dot, norm, type Vector } from "../../planner/verify/vector.ts";

/** A triangle, with the unit normal that points out of its solid. */
export interface Face {
  corners: Vector[];
  normal: Vector;
}

interface Branch {
  /** The three least coordinates, then the three greatest. */
  box: number[];
  halves?: Branch[];
  face?: Face;
}

function boxOf(corners: Vector[], margin = 0): number[] {
  const axes = (["x", "y", "z"] as const).map((axis) => corners.map((corner) => corner[axis]));
  return [
    ...axes.map((values) => Math.min(...values) - margin),
    ...axes.map((values) => Math.max(...values) + margin),
  ];
}

function enclose(branches: Branch[]): Branch {
  if (branches.length === 1) return branches[0];
  const spread = [0, 1, 2].map((axis) => {
    let low = Infinity, high = -Infinity;
    for (const { box } of branches) {
      low = Math.min(low, box[axis] + box[axis + 3]), high = Math.max(high, box[axis] + box[axis + 3]);
    }
    return high - low;
  });
  const axis = spread.indexOf(Math.max(...spread)), middle = branches.length >> 1;
  branches.sort(({ box: a }, { box: b }) => a[axis] + a[axis + 3] - b[axis] - b[axis + 3]);
  const halves = [enclose(branches.slice(0, middle)), enclose(branches.slice(middle))];
  return {
    box: halves[0].box.map((value, at) => (at < 3 ? Math.min : Math.max)(value, halves[1].box[at])),
    halves,
  };
}

/** Finds the faces that are near a point or a triangle. */
export class FaceTree {
  readonly #root: Branch;

  constructor(faces: Face[]) {
    this.#root = enclose(faces.map((face) => ({ box: boxOf(face.corners), face })));
  }

  /** Each face that is nearer than `limit` to the hull of `corners`, with the shortest way from it to them. */
  near(corners: Vector[], limit: number): { face: Face; offset: Vector }[] {
    const reach = boxOf(corners, limit), found: { face: Face; offset: Vector }[] = [], open = [this.#root];
    for (let branch = open.pop(); branch; branch = open.pop()) {
      const { box, halves, face } = branch;
      if (box[0] > reach[3] || box[1] > reach[4] || box[2] > reach[5]) continue;
      if (box[3] < reach[0] || box[4] < reach[1] || box[5] < reach[2]) continue;
      if (halves) open.push(halves[0], halves[1]);
      if (!face) continue;
      const behind = dot(face.normal, face.corners[0]) - limit;
      if (corners.every((corner) => dot(face.normal, corner) <= behind)) continue;
      const offset = shortestOffset(corners, face.corners);
      if (norm(offset) < limit) found.push({ face, offset });
    }
    return found;
  }
}
