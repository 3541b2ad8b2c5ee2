import { inBounds, type Scene, wallsOf } from "../scene.ts";
import { tetherHolds } from "../tethers.ts";
import { KEEP } from "../../../collision/collider.ts";
import { BoxTree, extentAround, sweptExtent } from "../../../geometry/box_tree.ts";
import { gapBetween, type HullPair, nearSpan, staysApart } from "../../../geometry/hull_pairs.ts";
import { originOf } from "../../../geometry/poses.ts";
import { norm, scale, subtract, type Vector, ZERO } from "../../../geometry/vector.ts";
import { Walls } from "../../../geometry/walls.ts";
import { GAP_ROUNDING_SHARE, TOUCH_SHARE } from "../../../model/contact.ts";
import type { Pose } from "../../../model/problem.ts";
import { complete, every, inBatches, type Work } from "../../../timing/work.ts";

/** Two bodies, the first a robot, with their pieces that are near each other. */
interface Meeting {
  bodies: [number, number];
  pieces: HullPair[];
}

export interface NearPair extends Meeting {
  gap: number;
}

/** The shift of each robot that moves. */
export type Shifts = Map<number, Vector>;

/** As a share of the largest coordinate: a smaller gap is rounding, and the bodies touch. */
const TOUCH = 1e-12;

export const pairKey = ({ bodies }: Pick<Meeting, "bodies">): string => bodies.toSorted().join();

/** A scene's bodies standing still, and the proof that some may shift without going deeper into any. */
export class Standing {
  readonly axes: number;
  readonly touch: number;
  readonly #boxes: number[];
  readonly #robots: BoxTree;
  /** Each robot's pieces, placed when first wanted, since few are near a contact. */
  readonly #placed: (Walls | undefined)[];

  constructor(readonly scene: Scene, readonly poses: Pose[], placed: (Walls | undefined)[] = []) {
    const { centre, size, radii } = scene.geometry;
    this.axes = scene.bounds.min.length;
    this.touch = TOUCH * (size + Math.max(...centre.map(Math.abs)));
    this.#boxes = poses.flatMap((pose, robot) => extentAround(originOf(pose), radii[robot]));
    this.#robots = complete(BoxTree.of(this.#boxes, 2));
    this.#placed = placed;
  }

  shifted(shifts: Shifts): Standing {
    const placed = this.#placed.map((pieces, robot) => shifts.has(robot) ? undefined : pieces);
    return new Standing(this.scene, this.#posesAfter(shifts), placed);
  }

  /** The pairs nearer than `range` that any of these robots is in. */
  *nearPairs(robots: Iterable<number>, range: number): Work<NearPair[]> {
    const pairs: NearPair[] = [], still: Shifts = new Map([...robots].map((robot) => [robot, ZERO]));
    for (const { bodies, pieces } of yield* this.#meetings(still, range)) {
      const pair: NearPair = { bodies, pieces: [], gap: range };
      yield* inBatches(pieces.length, 256, (index) => {
        const gap = gapBetween(pieces[index]);
        if (gap < range) pair.pieces.push(pieces[index]);
        pair.gap = Math.min(pair.gap, gap);
      });
      if (pair.pieces.length > 0) pairs.push(pair);
    }
    return pairs;
  }

  /** Proves an edge of these shifts: in bounds, within the tethers, and by the rule of model/contact.ts. */
  *allows(shifts: Shifts, tight: NearPair[]): Work<boolean> {
    const { scene } = this, { clearance, problem } = scene, after = this.#posesAfter(shifts);
    if (shifts.keys().some((robot) => !inBounds(scene, robot, after[robot]))) return false;
    // Under a shift a tether's span is convex in time, so its ends decide.
    if (problem.tethers?.some((each) => !tetherHolds(each, after))) return false;

    const gaps = new Map(tight.map((pair) => [pairKey(pair), pair.gap]));
    for (const meeting of yield* this.#meetings(shifts, clearance)) {
      const { bodies: [a, b], pieces } = meeting, gap = gaps.get(pairKey(meeting)) ?? clearance;
      const shift = subtract(shifts.get(a)!, shifts.get(b) ?? ZERO);
      if (!(yield* this.neverDeeper(pieces, gap, shift))) return false;
      if (gap < clearance / 2 && !(yield* partOnce(pieces, shift, clearance / 2))) return false;
    }
    return true;
  }

  /** Proves that bodies which are `gap` apart come no nearer, or that touching ones come apart, with some margin. */
  *neverDeeper(pieces: HullPair[], gap: number, shift: Vector): Work<boolean> {
    const { clearance } = this.scene, touches = gap <= this.touch;
    if (norm(shift) === 0) return true;
    const from = touches ? scale(shift, Math.min(1, 0.9 * TOUCH_SHARE * clearance / norm(shift))) : ZERO;
    const kept = Math.max(gap - GAP_ROUNDING_SHARE * clearance / 4, 0.6 * gap);
    const floor = touches ? this.touch : Math.min(kept, KEEP * clearance);
    return yield* every(pieces, (pair) => staysApart(pair, from, shift, floor));
  }

  #posesAfter(shifts: Shifts): Pose[] {
    return this.poses.map((pose, robot) => {
      const { x, y, z } = shifts.get(robot) ?? ZERO;
      return pose.map((value, axis) => axis < this.axes ? value + [x, y, z][axis] : value);
    });
  }

  /** The pieces whose boxes come within `range` under the shifts: each pair of bodies once, the first shifting. */
  *#meetings(shifts: Shifts, range: number): Work<Meeting[]> {
    const count = this.poses.length, meetings = new Map<string, Meeting>();
    const farthest = shifts.size > 1
      ? shifts.values().reduce((most, each) => Math.max(most, norm(each)), 0)
      : 0;
    for (const [robot, shift] of shifts) {
      const { pieces: own } = yield* this.#piecesOf(robot);
      const near = this.#robots.meeting(sweptExtent(this.#boxes, 6 * robot, shift, range + farthest));
      // The obstacles' pieces are in one tree, which stands here for body `count` and all after it.
      for (const other of [...near.filter((other) => other > robot || !shifts.has(other)), count]) {
        const { tree, pieces } = yield* other < count ? this.#piecesOf(other) : wallsOf(this.scene);
        const relative = subtract(shift, shifts.get(other) ?? ZERO);
        yield* inBatches(own.count, 64, (piece) => {
          for (const met of tree.meeting(sweptExtent(own.extents, 6 * piece, relative, range))) {
            const bodies: [number, number] = [robot, other + pieces.owners[met]],
              key = `${robot} ${bodies[1]}`;
            if (!meetings.has(key)) meetings.set(key, { bodies, pieces: [] });
            meetings.get(key)!.pieces.push([own.hull(piece), pieces.hull(met)]);
          }
        });
      }
    }
    return [...meetings.values()];
  }

  *#piecesOf(robot: number): Work<Walls> {
    const { shape } = this.scene.problem.robots[robot];
    return this.#placed[robot] ??= yield* Walls.of([{ ...shape, pose: this.poses[robot] }]);
  }
}

/** Whether two bodies keep `gap` from the moment that they first have it, as in a groove they would not. */
function* partOnce(pieces: HullPair[], shift: Vector, gap: number): Work<boolean> {
  const spans: [number, number][] = [];
  yield* inBatches(pieces.length, 64, (index) => {
    const span = nearSpan(pieces[index], shift, gap);
    if (span) spans.push(span);
  });
  let nearUntil = 0;
  for (const [from, until] of spans.sort((a, b) => a[0] - b[0])) {
    if (from > nearUntil) return false;
    nearUntil = Math.max(nearUntil, until);
  }
  return true;
}
