// The obstacles' tree, which kernels/assembly/broad_obstacles.ts walks: four boxes a node, in Float32.

/** In 8-byte words. */
const NODE_SIZE = 14;
/** In 4-byte fields. A link is the offset of a node in bytes, an obstacle's index inverted, or 0 for none. */
const LINKS = 24;

/** Fewer obstacles are scanned whole as fast. */
const FEWEST_OBSTACLES = 17;

/** An upper bound on the words that the tree takes; 0 if these few need none. */
export function obstacleTreeSize(obstacles: number): number {
  return obstacles < FEWEST_OBSTACLES ? 0 : obstacles * NODE_SIZE;
}

/** `boxes` has each obstacle's lower and upper corner, in the broad phase's units. */
export function writeObstacleTree(boxes: Float64Array, buffer: ArrayBufferLike, offset: number): void {
  const f32 = new Float32Array(buffer, 8 * offset), i32 = new Int32Array(buffer, 8 * offset);
  const middle = (box: number, axis: number): number => boxes[6 * box + axis] + boxes[6 * box + 3 + axis];
  let top = 0;

  function enclose(members: Int32Array): number[] {
    const bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (const box of members) {
      for (let axis = 0; axis < 3; axis++) {
        bounds[axis] = Math.min(bounds[axis], boxes[6 * box + axis]);
        bounds[3 + axis] = Math.max(bounds[3 + axis], boxes[6 * box + 3 + axis]);
      }
    }
    return bounds;
  }

  function halve(members: Int32Array): Int32Array[] {
    if (members.length === 1) return [members];
    const bounds = enclose(members), sides = [0, 1, 2].map((axis) => bounds[3 + axis] - bounds[axis]);
    const axis = sides.indexOf(Math.max(...sides)), half = members.length >> 1;
    members.sort((a, b) => middle(a, axis) - middle(b, axis));
    return [members.subarray(0, half), members.subarray(half)];
  }

  function write(members: Int32Array): number {
    const node = top;
    top += 2 * NODE_SIZE;
    halve(members).flatMap(halve).forEach((part, lane) => {
      enclose(part).forEach((value, field) => f32[node + 4 * field + lane] = value);
      i32[node + LINKS + lane] = part.length === 1 ? ~part[0] : 4 * write(part);
    });
    return node;
  }

  write(new Int32Array(boxes.length / 6).map((_, box) => box));
}
