// The obstacles' tree, which kernels/assembly/broad_obstacles.ts walks: four boxes a node, in Float32.
import { BoxTree } from "../geometry/box_tree.ts";
import { complete } from "../timing/work.ts";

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
  const tree = complete(BoxTree.of(boxes, 1)), { lefts, order, from } = tree;
  const halves = (node: number): number[] => lefts[node] ? [lefts[node], lefts[node] + 1] : [node];
  let top = 0;

  function write(node: number): number {
    const at = top;
    top += 2 * NODE_SIZE;
    halves(node).flatMap(halves).forEach((part, lane) => {
      for (let field = 0; field < 6; field++) f32[at + 4 * field + lane] = tree.boxes[6 * part + field];
      i32[at + LINKS + lane] = lefts[part] ? 4 * write(part) : ~order[from[part]];
    });
    return at;
  }

  write(0);
}
