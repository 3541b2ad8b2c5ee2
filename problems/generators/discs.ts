import { InputError } from "../../planner/model/input_error.ts";
import type { Pose, Problem } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { LIMITS } from "../limits.ts";
import { checkBetween, checkSeed, checkWhole, round } from "./options.ts";

export interface DiscsOptions {
  count?: number;
  /** The side of the square world. By default it grows with the discs, which cover a few percent of it. */
  size?: number;
  /** The radii are evenly spaced between these two. */
  minRadius?: number;
  maxRadius?: number;
  /** The side of a square obstacle in the centre; 0 for none. */
  obstacle?: number;
  seed?: number;
}

export const DISCS_DEFAULTS = { count: 10, minRadius: 1.5, maxRadius: 3.75, obstacle: 0, seed: 1 };

const CLEARANCE = 0.05;
const GAP = 1.01 * CLEARANCE;
const MOST_ATTEMPTS = 20_000;

/** Uniform places, the largest disc first as it is the hardest to fit. `radii` is ascending. */
function scatter(radii: number[], size: number, obstacle: number, random: Random): Pose[] {
  const places: Pose[] = radii.map(() => []);
  const fits = (index: number): boolean => {
    const [x, y] = places[index];
    const outside = (value: number): number => Math.max(0, Math.abs(value - size / 2) - obstacle / 2);
    if (Math.min(x, y, size - x, size - y) < radii[index] + GAP) return false;
    if (obstacle > 0 && Math.hypot(outside(x), outside(y)) < radii[index] + GAP) return false;
    for (let other = index + 1; other < radii.length; other++) {
      const dx = places[other][0] - x, dy = places[other][1] - y;
      if (dx * dx + dy * dy < (radii[index] + radii[other] + GAP) ** 2) return false;
    }
    return true;
  };
  for (let index = radii.length - 1; index >= 0; index--) {
    let attempts = 0;
    do {
      if (++attempts > MOST_ATTEMPTS) {
        throw new InputError(
          `size: found room for only ${
            radii.length - 1 - index
          } of ${radii.length} discs in a world of side ` +
            `${size}; raise the size, or use fewer or smaller discs${
              obstacle ? " or a smaller obstacle" : ""
            }`,
        );
      }
      places[index] = [round(size * random.uniform(), 3), round(size * random.uniform(), 3)];
    } while (!fits(index));
  }
  return places;
}

/** Discs with random starts and goals in a square, around an optional central obstacle. */
export function generateDiscs(options: DiscsOptions = {}): Problem {
  const { count, minRadius, maxRadius, obstacle, seed } = { ...DISCS_DEFAULTS, ...options };
  checkWhole("count", count, 1, LIMITS.robots);
  checkBetween("min radius", minRadius, 0.001, 1e4);
  checkBetween("max radius", maxRadius, minRadius, 1e4);
  checkBetween("obstacle", obstacle, 0, 1e8);
  checkSeed(seed);
  const roomy = 100 * Math.sqrt(Math.max(1, count / 10)) * Math.max(1, maxRadius / DISCS_DEFAULTS.maxRadius);
  const size = options.size ?? Math.ceil(Math.max(roomy, 2 * obstacle));
  checkBetween("size", size, 0.001, LIMITS.coordinate);
  if (obstacle > 0 && (size - obstacle) / 2 < 2 * (maxRadius + GAP)) {
    throw new InputError(
      `obstacle: a side of ${obstacle} leaves a disc of radius ${maxRadius} no way round in a world of side ${size}`,
    );
  }

  const random = new Random(seed);
  const step = (maxRadius - minRadius) / Math.max(1, count - 1);
  const radii = Array.from({ length: count }, (_, index) => round(minRadius + index * step, 3));
  const starts = scatter(radii, size, obstacle, random);
  const goals = scatter(radii, size, obstacle, random);
  const [low, high] = [(size - obstacle) / 2, (size + obstacle) / 2];
  return {
    format: 1,
    name: `discs-${count}-size-${size}-seed-${seed}`,
    space: "r2",
    bounds: { min: [0, 0], max: [size, size] },
    clearance: CLEARANCE,
    robots: radii.map((disc, index) => ({ shape: { disc }, start: starts[index], goal: goals[index] })),
    obstacles: obstacle > 0 ? [{ box: { min: [low, low], max: [high, high] } }] : [],
  };
}
