import { InputError } from "../../planner/model/input_error.ts";
import type { Pose, Problem } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { buildHullTree, type HullTree } from "../../planner/verify/hull_tree.ts";
import { motionBetween } from "../../planner/verify/motion.ts";
import { findEncounter, type MovingBody } from "../../planner/verify/separation.ts";
import { LIMITS } from "../limits.ts";
import { checkBetween, checkSeed, checkWhole, round } from "./options.ts";
import { randomMolecule } from "./polycube.ts";

export interface CradleOptions {
  /** Molecules along each side of a wall. */
  grid?: number;
  /** Between the centres of neighbours in a wall. */
  spacing?: number;
  /** In each molecule. */
  balls?: number;
  seed?: number;
}

export const CRADLE_DEFAULTS: Required<CradleOptions> = { grid: 5, spacing: 20, balls: 100, seed: 1 };

const CLEARANCE = 0.1;
const WALL_OFFSET = 10;
const MARGIN = 100;
const ROTATIONS_A_VISIT = 40;
const MOST_VISITS = 25;

function randomRotation(random: Random): number[] {
  const rotation = new Float64Array(4);
  random.rotation(rotation, 0);
  return Array.from(rotation, (value) => round(value, 9));
}

/**
 * Turns each molecule at its place until it clears the others. One that cannot keeps its best rotation, and
 * those in its way are turned again. Gives nothing if that does not settle.
 */
function turnApart(molecules: HullTree[], places: number[][], random: Random): Pose[] | undefined {
  const poses: Pose[] = [];
  const placed: MovingBody[] = [];
  const visits = molecules.map(() => 0);
  const waiting = [...molecules.keys()].reverse();
  for (let index = waiting.pop(); index !== undefined; index = waiting.pop()) {
    if (++visits[index] > MOST_VISITS) return undefined;
    const [molecule, [x, y, z]] = [molecules[index], places[index]];
    const near: number[] = [];
    for (let other = 0; other < placed.length; other++) {
      const dx = places[other][0] - x, dy = places[other][1] - y;
      const range = molecule.reach + molecules[other].reach + 2 * CLEARANCE;
      if (other !== index && dx * dx + dy * dy < range * range) near.push(other);
    }
    let blockers: number[] | undefined;
    for (let attempt = 0; attempt < ROTATIONS_A_VISIT && blockers?.length !== 0; attempt++) {
      const pose = [x, y, z, ...randomRotation(random)];
      const body = { ...molecule, motion: motionBetween(pose, pose) };
      const hit = near.filter((other) => findEncounter(body, placed[other], 1.01 * CLEARANCE));
      if (!blockers || hit.length < blockers.length) {
        [blockers, poses[index], placed[index]] = [hit, pose, body];
      }
    }
    waiting.push(...blockers!);
  }
  return poses;
}

/** A square wall of random molecules that must cross to a parallel wall, in a shuffled order. */
export function generateCradle(options: CradleOptions = {}): Problem {
  const { grid, spacing, balls, seed } = { ...CRADLE_DEFAULTS, ...options };
  checkWhole("grid", grid, 1, Math.sqrt(LIMITS.robots));
  checkBetween("spacing", spacing, 1, 1e6);
  checkWhole("balls", balls, 1, Math.min(100_000, Math.floor(LIMITS.balls / grid ** 2)));
  checkSeed(seed);

  const random = new Random(seed);
  const shapes = Array.from({ length: grid ** 2 }, () => ({ balls: randomMolecule(balls, random) }));
  const molecules = shapes.map((shape) => buildHullTree(shape)!);
  const along = (step: number): number => round((step - (grid - 1) / 2) * spacing, 6);
  const wall = (z: number): number[][] =>
    shapes.map((_, k) => [along(Math.floor(k / grid)), along(k % grid), z]);
  const shuffled = wall(WALL_OFFSET);
  random.shuffle(shuffled);
  const starts = turnApart(molecules, wall(-WALL_OFFSET), random);
  const goals = starts && turnApart(molecules, shuffled, random);
  if (!starts || !goals) {
    const enough = Math.ceil(2 * Math.max(...molecules.map(({ reach }) => reach)) + 2 * CLEARANCE);
    throw new InputError(
      `spacing: found no way to fit molecules of ${balls} balls ${spacing} apart; ` +
        `raise the spacing (${enough} is sure to do) or use fewer balls`,
    );
  }
  const max = [along(grid - 1), along(grid - 1), WALL_OFFSET].map((half) => half + MARGIN);
  return {
    format: 1,
    name: `cradle-${grid ** 2}-spacing-${spacing}-balls-${balls}-seed-${seed}`,
    space: "se3",
    bounds: { min: max.map((value) => -value), max },
    clearance: CLEARANCE,
    robots: shapes.map((shape, index) => ({ shape, start: starts[index], goal: goals[index] })),
    obstacles: [],
  };
}
