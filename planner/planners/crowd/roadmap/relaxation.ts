import { PointGrid } from "../../../geometry/point_grid.ts";
import { inBatches, type Work } from "../../../timing/work.ts";
import type { Retraction, Sample } from "./retraction.ts";

/** Each sweep takes a sample this share of the way out of a neighbour's spacing. */
const SWEEPS = 4, PUSH = 0.5;

/**
 * Takes those candidates that are `apart` from the pinned sites and from each other, and lets those that are nearer
 * than the spacing repel each other, so that they even out into rows. Returns where they come to be.
 */
export function* relaxed(
  sites: Sample[],
  candidates: Sample[],
  apart: number,
  retraction: Retraction,
): Work<Sample[]> {
  const { spacing, reach } = retraction.scales, grid = new PointGrid(retraction.bounds, reach);
  const samples = sites.slice(), pinned = sites.length;
  for (const { x, y, z } of sites) grid.add(x, y, z);
  yield* inBatches(candidates.length, 2048, (index) => {
    const { x, y, z } = candidates[index];
    if (!grid.within(x, y, z, apart, 1)) samples[grid.add(x, y, z)] = { ...candidates[index] };
  });
  const first = [0], neighbours: number[] = [], loose = samples.length - pinned;
  yield* inBatches(loose, 1024, (index) => {
    const { x, y, z } = samples[pinned + index], count = grid.within(x, y, z, 1.25 * spacing);
    for (let i = 0; i < count; i++) if (grid.found[i] !== pinned + index) neighbours.push(grid.found[i]);
    first.push(neighbours.length);
  });
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    yield* inBatches(loose, 1024, (index) => {
      const sample = samples[pinned + index];
      let x = 0, y = 0, z = 0;
      for (let i = first[index]; i < first[index + 1]; i++) {
        const other = samples[neighbours[i]],
          dx = sample.x - other.x,
          dy = sample.y - other.y,
          dz = sample.z - other.z;
        const away = Math.sqrt(dx * dx + dy * dy + dz * dz);
        if (away >= spacing || away === 0) continue;
        const push = (neighbours[i] < pinned ? 1.5 : 1) * PUSH * (spacing - away) / away;
        x += push * dx;
        y += push * dy;
        z += push * dz;
      }
      if (x * x + y * y + z * z > 1e-4 * spacing * spacing) retraction.shift(sample, x, y, z);
    });
  }
  return samples.slice(pinned);
}
