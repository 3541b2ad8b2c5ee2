/** The kernel's records (kernels/assembly/records.ts) as offsets, counted in 8-byte words. */

export const NODE = { centre: 0, radius: 3, half: 4, reach: 7, lever: 8, links: 9, size: 10 } as const;
export const BODY = { radius: 0, core: 1, links: 2, size: 3 } as const;
export const MOTION = { position: 0, velocity: 3, rotation: 6, toward: 10, half: 14, size: 15 } as const;

/** Rows of four 32-bit lanes (kernels/assembly/quads.ts); only `size` is in words. */
export const QUAD = { centre: 0, axes: 3, halves: 12, radius: 15, link: 16, size: 34 } as const;
/** Added to a quad's link that leads to a triangle. */
export const LEAF_LINK = 1;
export const TRIANGLE_SIZE = 9;

export const LEAF_BALLS = 4;

const LANE_BLOCK = 14;

/** A frame is a motion for each body, then a block of lanes for each four. */
export function frameSize(bodies: number): number {
  return bodies * MOTION.size + Math.ceil(bodies / 4) * LANE_BLOCK;
}
