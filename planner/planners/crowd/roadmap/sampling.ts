import type { Random } from "../../../sampling/random.ts";
import { inBatches, type Work } from "../../../timing/work.ts";
import type { Retraction, Sample } from "./retraction.ts";

/** Along a wall, each probe looks for a door at no more than this many places. */
const MOST_FEELERS = 8;

export interface Probes {
  gates: Sample[];
  /** In order of merit: along walls, then a lattice in the open, then the points between. */
  others: Sample[];
}

/** Settles a lattice at half the spacing, whose every other point serves as a site in the open. */
export function* probe(retraction: Retraction, random: Random): Work<Probes> {
  const { bounds: { min, max }, scales } = retraction, pitch = scales.spacing / 2;
  const sides = [0, 1, 2].map((axis) => (max[axis] ?? 0) - (min[axis] ?? 0));
  const counts = sides.map((side) => side > 0 ? Math.ceil(side / pitch) + 1 : 1);
  const origin = sides.map((side, axis) => (min[axis] ?? 0) - (side > 0 ? pitch * random.uniform() : 0));
  const gates: Sample[] = [], byWalls: Sample[] = [], open: Sample[] = [], between: Sample[] = [];
  yield* inBatches(counts[0] * counts[1] * counts[2], 512, (index) => {
    const i = index % counts[0], j = Math.floor(index / counts[0]) % counts[1];
    const k = Math.floor(index / counts[0] / counts[1]);
    // In a volume, every other point is still four for each site.
    if (counts[2] > 1 && (i + j + k) % 2 === 1) return;
    const x = origin[0] + i * pitch, y = origin[1] + j * pitch, z = origin[2] + k * pitch;
    const sample = retraction.retract(x, y, z);
    if (!sample) return;
    const isMoved = sample.x !== x || sample.y !== y || sample.z !== z;
    (sample.isNarrow ? gates : isMoved ? byWalls : (i | j | k) & 1 ? between : open).push(sample);
  });

  // A door that is narrower than the lattice's pitch can slip between its points.
  const feelers = pitch > 1.5 * scales.needed || scales.needed < scales.ample
    ? Math.min(Math.ceil(pitch / scales.needed), MOST_FEELERS)
    : 0;
  const nearWalls = byWalls.concat(gates);
  yield* inBatches(nearWalls.length, 128, (index) => {
    const sample = nearWalls[index], tightest = sample.room < 1.35 * scales.ample;
    for (let feeler = 0; feeler < feelers || feeler === 0 && tightest && sample.isNarrow; feeler++) {
      const pinch = retraction.bottleneckNear(
        sample,
        feelers ? pitch * (2 * (feeler + random.uniform()) / feelers - 1) : 0,
      );
      if (pinch) return void gates.push(pinch);
    }
  });
  return { gates, others: byWalls.concat(open, between) };
}
