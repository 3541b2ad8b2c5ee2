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
const STRIDE = 4;

function* cutTrack(body: Body, margin: number, mostCuts: number): Generator<Stretch, undefined> {
  const { times, poses } = body.track, radius = body.reach + margin + TOUCHING * body.extent;
  const add = (box: Bounds, { x, y, z }: Vector): void => include(box, x, y, z, radius);
  for (let first = 0, last = 1; last < poses.length; first = last++) {
    const start = originOf(poses[first]), along = subtract(originOf(poses[last]), start);
    const cuts = Math.min(mostCuts, Math.ceil(norm(along) / (STRIDE * radius)) || 1);
    for (let cut = 0, from = times[first]; cut < cuts; cut++) {
      const box = emptyBounds(), begin = times[first], duration = times[last] - begin;
      let to = cut + 1 === cuts ? times[last] : Math.min(times[last], begin + duration * (cut + 1) / cuts);
      add(box, addScaled(start, along, (from - begin) / duration));
      add(box, addScaled(start, along, (to - begin) / duration));
      while (cuts === 1 && last + 1 < poses.length) {
        const next = originOf(poses[last + 1]);
        if (norm(subtract(next, start)) > STRIDE * radius) break;
        add(box, next), to = times[++last];
      }
      if (to > from) yield { body, from, to, first, last, box, carried: false };
      from = to;
    }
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
 * together in a batch in which one of them is new.
 */
export function* stretchBatches(
  robots: Body[],
  obstacles: number,
  margin: number,
): Generator<{ stretches: Stretch[]; reached: number }> {
  // More cuts than bodies along a side of the scene would cost more than the pairs that they save.
  const mostCuts = Math.ceil(2 * Math.sqrt(robots.length + obstacles));
  const cutters = robots.map((body) => cutTrack(body, margin, mostCuts));
  const latest = cutters.map((cutter) => cutter.next().value!).sort((a, b) => a.to - b.to);
  for (let ended = false; !ended;) {
    const stretches = latest.slice();
    while (stretches.length < 2 * robots.length + 32) {
      const next = cutters[latest[0].body.index].next().value;
      // All tracks end together, so if the earliest has ended, all have.
      if ((ended = !next)) break;
      stretches.push(latest[0] = next!);
      sink(latest, 0);
    }
    yield { stretches, reached: latest[0].to };
    for (const stretch of latest) stretch.carried = true;
  }
}
