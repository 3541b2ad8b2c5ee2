import type { Random } from "../../../sampling/random.ts";
import { inBatches, type Work } from "../../../timing/work.ts";
import type { Retraction, Sample } from "./retraction.ts";

/** Along a wall, each sample looks for a door at no more than this many places. */
const MOST_TESTS = 8;

export interface Samples {
  narrow: Sample[];
  /** In order of merit: along walls, then a lattice in the open, then the points between. */
  others: Sample[];
}

/** Retracts a lattice at half the spacing, whose every other point serves as a site in the open. */
export function* sampleFreeSpace(retraction: Retraction, random: Random): Work<Samples> {
  const { bounds: { min, max }, scales } = retraction, pitch = scales.spacing / 2;
  const sides = [0, 1, 2].map((axis) => (max[axis] ?? 0) - (min[axis] ?? 0));
  const counts = sides.map((side) => side > 0 ? Math.ceil(side / pitch) + 1 : 1);
  const origin = sides.map((side, axis) => (min[axis] ?? 0) - (side > 0 ? pitch * random.uniform() : 0));
  const narrow: Sample[] = [], byWalls: Sample[] = [], open: Sample[] = [], between: Sample[] = [];
  yield* inBatches(counts[0] * counts[1] * counts[2], 512, (index) => {
    const i = index % counts[0], j = Math.floor(index / counts[0]) % counts[1];
    const k = Math.floor(index / counts[0] / counts[1]);
    // In a volume, every other point is still four for each site.
    if (counts[2] > 1 && (i + j + k) % 2 === 1) return;
    const x = origin[0] + i * pitch, y = origin[1] + j * pitch, z = origin[2] + k * pitch;
    const sample = retraction.retract(x, y, z);
    if (!sample) return;
    const isMoved = sample.x !== x || sample.y !== y || sample.z !== z;
    (sample.isNarrow ? narrow : isMoved ? byWalls : (i | j | k) & 1 ? between : open).push(sample);
  });

  // A door that is narrower than the lattice's pitch can slip between its points.
  const tests = pitch > 1.5 * scales.needed || scales.needed < scales.ample
    ? Math.min(Math.ceil(pitch / scales.needed), MOST_TESTS)
    : 0;
  const nearWalls = tests > 0 ? byWalls.concat(narrow) : [];
  yield* inBatches(nearWalls.length, 128, (index) => {
    for (let test = 0; test < tests; test++) {
      const door = retraction.bottleneckNear(
        nearWalls[index],
        pitch * (2 * (test + random.uniform()) / tests - 1),
      );
      if (door) return void narrow.push(door);
    }
  });
  return { narrow, others: byWalls.concat(open, between) };
}
