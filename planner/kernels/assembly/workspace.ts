// The narrow phase's scratch memory, which the host gives each thread. These are offsets into it, in bytes.

export const POINT: usize = 24;
const CORNERS: usize = 8 * POINT;
export const TRANSFORM: usize = 12 * 8;
export const VIEW: usize = 6 * 16;
export const QUAD: usize = 17 * 16;

/** Four vertices, each a difference of two corners and then the first of them. */
export const SIMPLEX: usize = 0;
/** A piece's corners at the two ends of a step. */
export const PLACED: usize = SIMPLEX + 8 * POINT, PLACED_LATER: usize = PLACED + CORNERS;
/** The centres of two balls, taken out of their columns. */
export const CENTRES: usize = PLACED_LATER + CORNERS;
export const TRANSFORMS: usize = CENTRES + 2 * POINT;
export const VIEWS: usize = TRANSFORMS + 3 * TRANSFORM;
/** Two roots, then one for each level that a hierarchy of balls can have. */
export const QUADS: usize = VIEWS + 2 * VIEW;
export const NARROW_WORKSPACE_BYTES: usize = QUADS + 74 * QUAD;

export let workspace: usize;

export function setNarrowWorkspace(address: usize): void {
  workspace = address;
}
