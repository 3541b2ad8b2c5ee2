import { KEEP } from "../../../collision/collider.ts";
import type { Scene } from "../scene.ts";
import { GAP_ROUNDING_SHARE, TOUCH_SHARE } from "../../../model/contact.ts";
import type { Pose } from "../../../model/problem.ts";
import { tetherHolds } from "../tethers.ts";
import { norm, scale, subtract, type Vector, ZERO } from "../../../geometry/vector.ts";
import { BoxIndex, type Extent, union } from "./box_index.ts";
import { gapBetween, type Piece, type PiecePair, placePieces, staysApart, sweptExtent } from "./pieces.ts";

interface Body {
  index: number;
  extent: Extent;
  /** Placed when first wanted, since few of a scene's bodies are near a contact. */
  pieces?: BoxIndex<Piece>;
}

/** Two bodies, the first a robot, with their pieces that are near each other and the least gap of those. */
export interface NearPair {
  bodies: [number, number];
  pieces: PiecePair[];
  gap: number;
}

/** The shift of each robot that moves. */
export type Shifts = Map<number, Vector>;

/** As a share of the largest coordinate: a smaller gap is rounding, and the bodies touch. */
const TOUCH = 1e-12;

/** A scene's bodies standing still, and the proof that some may shift without going deeper into any. */
export class Standing {
  readonly scene: Scene;
  readonly poses: Pose[];
  readonly touch: number;
  readonly #robots: Body[];
  readonly #robotIndex: BoxIndex<Body>;
  readonly #obstacleIndex: BoxIndex<Body>;

  constructor(scene: Scene, poses: Pose[], earlier?: Standing) {
    const { robots, obstacles } = scene.problem, { centre, size, radii } = scene.geometry;
    this.scene = scene;
    this.poses = poses;
    this.touch = TOUCH * (size + Math.max(...centre.map(Math.abs)));
    this.#robots = poses.map((pose, index) => {
      const origin = [pose[0], pose[1], pose.length === 7 ? pose[2] : 0];
      return { index, extent: sweptExtent([...origin, ...origin], ZERO, radii[index]) };
    });
    this.#robotIndex = new BoxIndex(this.#robots);
    this.#obstacleIndex = earlier
      ? earlier.#obstacleIndex
      : new BoxIndex(obstacles.map((obstacle, index) => ({
        index: robots.length + index,
        extent: union(placePieces(obstacle, obstacle.pose).map((piece) => piece.extent)),
      })));
  }

  get axes(): number {
    return this.scene.bounds.min.length;
  }

  /** The pairs nearer than `range` that any of these robots is in. */
  nearPairs(robots: Iterable<number>, range: number): NearPair[] {
    return this.#bodyPairs(new Map([...robots].map((robot) => [robot, ZERO])), range).flatMap(([a, b]) => {
      let gap = range;
      const pieces = this.#piecePairs(a, b, ZERO, range).filter((pair) => {
        const own = gapBetween(pair);
        gap = Math.min(gap, own);
        return own < range;
      });
      return pieces.length > 0 ? [{ bodies: [a.index, b.index], pieces, gap }] : [];
    });
  }

  shifted(shifts: Shifts): Standing {
    return new Standing(this.scene, this.#posesAfter(shifts), this);
  }

  /** Proves an edge of these shifts: in bounds, within the tethers, and no pair nearer than it may be. */
  allows(shifts: Shifts, tight: NearPair[]): boolean {
    const { bounds, insets, clearance, problem } = this.scene, after = this.#posesAfter(shifts);
    const inBounds = (robot: number): boolean =>
      bounds.min.every((low, axis) =>
        after[robot][axis] >= low + insets[robot] && after[robot][axis] <= bounds.max[axis] - insets[robot]
      );
    // Under a shift a tether's span is convex in time, so its ends decide.
    if (![...shifts.keys()].every(inBounds) || problem.tethers?.some((each) => !tetherHolds(each, after))) {
      return false;
    }

    const gaps = new Map(tight.map(({ bodies, gap }) => [bodies.toSorted().join(), gap]));
    return this.#bodyPairs(shifts, clearance).every(([a, b]) => {
      const shift = subtract(shifts.get(a.index)!, shifts.get(b.index) ?? ZERO);
      const gap = gaps.get([a.index, b.index].toSorted().join()) ?? clearance;
      return this.neverDeeper(this.#piecePairs(a, b, shift, clearance), gap, shift);
    });
  }

  /** The rule of model/contact.ts for two bodies that are `gap` apart, with some margin. */
  neverDeeper(pieces: PiecePair[], gap: number, shift: Vector): boolean {
    const { clearance } = this.scene, touches = gap <= this.touch;
    if (norm(shift) === 0) return true;
    const from = touches ? scale(shift, Math.min(1, 0.9 * TOUCH_SHARE * clearance / norm(shift))) : ZERO;
    const kept = Math.max(gap - GAP_ROUNDING_SHARE * clearance / 2, 0.6 * gap);
    const floor = touches ? this.touch : Math.min(kept, KEEP * clearance);
    return pieces.every((pair) => staysApart(pair, from, shift, floor));
  }

  #posesAfter(shifts: Shifts): Pose[] {
    return this.poses.map((pose, robot) => {
      const { x, y, z } = shifts.get(robot) ?? ZERO;
      return pose.map((value, axis) => axis < this.axes ? value + [x, y, z][axis] : value);
    });
  }

  /** Each pair once, the first of it a robot that has a shift. */
  #bodyPairs(shifts: Shifts, range: number): [Body, Body][] {
    const farthest = shifts.size > 1
      ? [...shifts.values()].reduce((most, each) => Math.max(most, norm(each)), 0)
      : 0;
    return [...shifts].flatMap(([robot, shift]) => {
      const body = this.#robots[robot];
      const others = this.#robotIndex.meeting(sweptExtent(body.extent, shift, range + farthest));
      return this.#obstacleIndex.meeting(sweptExtent(body.extent, shift, range), others)
        .filter(({ index }) => index > robot || !shifts.has(index)).map((
          other,
        ): [Body, Body] => [body, other]);
    });
  }

  #piecePairs(a: Body, b: Body, shift: Vector, range: number): PiecePair[] {
    const others = this.#piecesOf(b);
    return this.#piecesOf(a).meeting(sweptExtent(others.extent, scale(shift, -1), range)).flatMap((piece) =>
      others.meeting(sweptExtent(piece.extent, shift, range)).map((other): PiecePair => [piece, other])
    );
  }

  #piecesOf(body: Body): BoxIndex<Piece> {
    const { robots, obstacles } = this.scene.problem, obstacle = obstacles[body.index - robots.length];
    return body.pieces ??= new BoxIndex(
      obstacle
        ? placePieces(obstacle, obstacle.pose)
        : placePieces(robots[body.index].shape, this.poses[body.index]),
    );
  }
}
