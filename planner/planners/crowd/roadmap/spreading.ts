import type { PointGrid } from "../../../geometry/point_grid.ts";
import { inBatches, type Work } from "../../../timing/work.ts";
import type { Lanes, Spot } from "./lanes.ts";

/** Each sweep takes a spot this share of the way out of a neighbour's spacing. */
const SWEEPS = 4, PUSH = 0.5;

/**
 * Lets spots that are nearer than the spacing push each other apart, so that they even out into rows. The grid
 * holds them under their own numbers, and the first `pinned` stay where they are.
 */
export function* spread(spots: Spot[], pinned: number, grid: PointGrid, lanes: Lanes): Work {
  const { spacing } = lanes.gauge, first = [0], neighbours: number[] = [], loose = spots.length - pinned;
  yield* inBatches(loose, 1024, (index) => {
    const { x, y, z } = spots[pinned + index], count = grid.within(x, y, z, 1.25 * spacing);
    for (let i = 0; i < count; i++) if (grid.found[i] !== pinned + index) neighbours.push(grid.found[i]);
    first.push(neighbours.length);
  });
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    yield* inBatches(loose, 1024, (index) => {
      const spot = spots[pinned + index];
      let x = 0, y = 0, z = 0;
      for (let i = first[index]; i < first[index + 1]; i++) {
        const other = spots[neighbours[i]],
          dx = spot.x - other.x,
          dy = spot.y - other.y,
          dz = spot.z - other.z;
        const away = Math.sqrt(dx * dx + dy * dy + dz * dz);
        if (away >= spacing || away === 0) continue;
        const push = (neighbours[i] < pinned ? 1.5 : 1) * PUSH * (spacing - away) / away;
        x += push * dx;
        y += push * dy;
        z += push * dz;
      }
      if (x * x + y * y + z * z > 1e-4 * spacing * spacing) lanes.shift(spot, x, y, z);
    });
  }
}
