// The broad phase. Each robot's track is cut into stretches that fit in small boxes, and these are handed out
// in order of time, so that only a few for each robot are ever held.
import { type Body, TOUCHING } from "./bodies.ts";
import { type Bounds, emptyBounds, include } from "./box_tree.ts";
import { originOf } from "./motion.ts";
import { addScaled, norm, subtract, type Vector } from "./vector.ts";

/** Several whole legs of a robot's track, or a part of one. */
export interface Stretch {
  body: Body;
  from: number;
  to: number;
  /** It lies between these two poses of the track. */
  first: number;
  last: number;
  /** Holds everything within the margin of the robot meanwhile. */
  box: Bounds;
  /** An earlier batch held it too. */
  carried: boolean;
}

/** A stretch is at most this many of its robot's radii long, unless that needs too many cuts. */
const STRIDE = 8;

/** Cuts one robot's track, a stretch at a time. */
class Cutter {
  readonly #radius: number;
  #leg = 0;
  #cutsMade = 0;
  #time = 0;

  constructor(readonly body: Body, margin: number, readonly mostCuts: number) {
    this.#radius = body.reach + margin + TOUCHING * body.extent;
  }

  /** Overwrites `stretch` with the next one. False once the track has ended. */
  next(stretch: Stretch): boolean {
    const { times, poses } = this.body.track, first = this.#leg, stride = STRIDE * this.#radius;
    if (first + 1 === poses.length) return false;
    const start = originOf(poses[first]), along = subtract(originOf(poses[first + 1]), start);
    const cuts = Math.min(this.mostCuts, Math.ceil(norm(along) / stride) || 1);
    const box = emptyBounds(stretch.box), begin = times[first], duration = times[first + 1] - begin;
    let last = first + 1, to = times[last];
    if (++this.#cutsMade < cuts) to = Math.min(to, begin + duration * (this.#cutsMade / cuts));
    this.#include(box, addScaled(start, along, (this.#time - begin) / duration));
    this.#include(box, addScaled(start, along, (to - begin) / duration));
    while (cuts === 1 && last + 1 < poses.length) {
      const next = originOf(poses[last + 1]);
      if (norm(subtract(next, start)) > stride) break;
      this.#include(box, next), to = times[++last];
    }
    stretch.body = this.body, stretch.first = first, stretch.last = last, stretch.carried = false;
    stretch.from = this.#time, stretch.to = this.#time = to;
    if (to === times[last]) this.#leg = last, this.#cutsMade = 0;
    return true;
  }

  #include(box: Bounds, { x, y, z }: Vector): void {
    include(box, x, y, z, this.#radius);
  }
}

/** Restores a heap whose least `to` is at the top, after the entry at `at` has grown. */
function sink(heap: Stretch[], at: number): void {
  const entry = heap[at];
  for (let child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].to < heap[child].to) child++;
    if (heap[child].to >= entry.to) break;
    heap[at] = heap[child];
  }
  heap[at] = entry;
}

/**
 * Batches of stretches, each with the time before which no later batch has a new one. Stretches come in order
 * of their beginning, and a batch carries over each robot's latest, so any two that share some time are
 * together in a batch in which one of them is new. The next batch overwrites it.
 */
export function* stretchBatches(
  robots: Body[],
  obstacles: number,
  margin: number,
): Generator<{ stretches: Stretch[]; reached: number }> {
  // More cuts than bodies along a side of the scene would cost more than the pairs that they save.
  const mostCuts = Math.ceil(2 * Math.sqrt(robots.length + obstacles));
  const cutters = robots.map((body) => new Cutter(body, margin, mostCuts));
  const blank = (): Stretch => ({
    body: robots[0],
    from: 0,
    to: 0,
    first: 0,
    last: 0,
    box: emptyBounds(),
    carried: false,
  });
  const latest = robots.map(blank);
  cutters.forEach((cutter, robot) => cutter.next(latest[robot]));
  latest.sort((a, b) => a.to - b.to);
  // Stretches live just long enough to burden the garbage collector, so those that have ended are used again.
  const spare = Array.from({ length: 2 * robots.length + 32 }, blank), stretches = latest.slice();
  for (let count = spare.length; count === spare.length;) {
    latest.forEach((stretch, at) => stretches[at] = stretch);
    // All tracks end together, so if the earliest has ended, all have.
    for (count = 0; count < spare.length && cutters[latest[0].body.index].next(spare[count]); count++) {
      const ended = latest[0];
      stretches[latest.length + count] = latest[0] = spare[count];
      spare[count] = ended;
      sink(latest, 0);
    }
    stretches.length = latest.length + count;
    yield { stretches, reached: latest[0].to };
    for (const stretch of latest) stretch.carried = true;
  }
}
