import type { NearPair, Standing } from "./standing.ts";
import { gapAlong, gapBetween, type HullPair, normalBetween } from "../../../geometry/hull_pairs.ts";
import { placePoint } from "../../../geometry/poses.ts";
import { norm, scale, type Vector, vector, vectorAt } from "../../../geometry/vector.ts";
import { spatialPose } from "../../../model/problem.ts";
import { Random } from "../../../sampling/random.ts";
import { every, inBatches, type Work } from "../../../timing/work.ts";

/** A plane between a piece of each body: the first body gains room by shifting along `normal`. */
export interface Support {
  normal: Vector;
  gap: number;
}

/** As a share of the clearance: how far touching bodies are shifted to see which way their surfaces face. */
const PROBE = 0.01;
const RANDOM_DIRECTIONS = 2000;

const STEPS = [0, 1, -1];
/** The axes of a frame first, then its diagonals. */
const COMPASS = STEPS.flatMap((z) => STEPS.flatMap((y) => STEPS.map((x) => [x, y, z])))
  .sort((a, b) => Math.hypot(...a) - Math.hypot(...b)).slice(1);

/** The unit vector that robots can move along which is nearest to this one, if there is any. */
export function movable({ axes }: Standing, direction: Vector): Vector[] {
  const flat = axes === 3 ? direction : { ...direction, z: 0 }, length = norm(flat);
  return length > 1e-6 ? [scale(flat, 1 / length)] : [];
}

/** The axes, and with `diagonals` those too, of the world and of these bodies. Parts are mostly drawn along them. */
export function frameDirections(standing: Standing, bodies: number[], diagonals: boolean): Vector[] {
  const { poses, scene: { problem } } = standing;
  const frames = [
    undefined,
    ...bodies.map((body) => poses[body] ?? problem.obstacles[body - poses.length].pose),
  ];
  const turns = new Map(frames.map((pose) => spatialPose(pose).slice(3)).map((turn) => [turn.join(), turn]));
  return [...turns.values()].flatMap((turn) =>
    COMPASS.slice(0, diagonals ? undefined : 6).flatMap((step) =>
      movable(standing, vectorAt(placePoint([0, 0, 0, ...turn], step)))
    )
  );
}

/** A small shift of the first body that parts a touching pair, as squarely as is found. */
function* partingShift(standing: Standing, pair: NearPair): Work<Vector | undefined> {
  const length = PROBE * standing.scene.clearance, random = new Random(1), pieces: HullPair[] = [];
  yield* inBatches(pair.pieces.length, 256, (index) => {
    if (gapBetween(pair.pieces[index]) < 2 * length) pieces.push(pair.pieces[index]);
  });
  let directions = frameDirections(standing, pair.bodies, true), best: Vector | undefined, widest = -Infinity;
  for (let draws = 0; !best && draws <= RANDOM_DIRECTIONS; draws++) {
    for (const shift of directions.map((direction) => scale(direction, length))) {
      if (!(yield* standing.neverDeeper(pieces, 0, shift))) continue;
      let room = Infinity;
      const isWider = yield* every(
        pieces,
        (each) => (room = Math.min(room, gapBetween(each, shift))) > widest,
      );
      if (isWider) [best, widest] = [shift, room];
    }
    directions = movable(standing, vector(random.normal(), random.normal(), random.normal()));
    if (draws % 16 === 0) yield;
  }
  return best;
}

/** A plane for each two near pieces of a pair. None if no small shift parts the bodies: they overlap. */
export function* supportsOf(standing: Standing, pair: NearPair): Work<Support[] | undefined> {
  const shift = pair.gap < PROBE * standing.scene.clearance / 10
    ? yield* partingShift(standing, pair)
    : undefined;
  if (!shift && pair.gap <= standing.touch) return undefined;
  // Many pieces share a plane, and only the nearest of them matters.
  const supports = new Map<string, Support>();
  const areApart = yield* every(pair.pieces, (pieces) => {
    const isRound = pieces[0].radius + pieces[1].radius > 0;
    const normal = normalBetween(pieces, shift && !isRound ? [shift] : undefined);
    if (!normal) return false;
    const key = [normal.x, normal.y, normal.z].map((value) => Math.round(1e6 * value)).join();
    const gap = gapAlong(pieces, normal);
    if (gap < (supports.get(key)?.gap ?? Infinity)) supports.set(key, { normal, gap });
    return true;
  });
  return areApart ? [...supports.values()] : undefined;
}
