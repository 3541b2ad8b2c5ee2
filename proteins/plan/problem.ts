import { vec3 } from "../../libraries/gl_matrix.ts";
import { InputError } from "../../planner/model/input_error.ts";
import type { Box, Pose, Problem, Robot, Tether } from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";
import { quote } from "../../files/file_error.ts";
import { checkWhole, round } from "../../problems/generators/options.ts";
import { checkCount, LIMITS } from "../../problems/limits.ts";
import type { Domain } from "../domains/domain.ts";
import type { Linker } from "../domains/hinges.ts";
import { pointAt } from "../geometry/points.ts";
import { compose, translation } from "../geometry/poses.ts";
import { centreOf } from "../geometry/superposition.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { vanDerWaalsRadius } from "../reading/elements.ts";
import { CLEARANCE, type Cores } from "./cores.ts";

/** A core as a robot: the first file's atoms about their centroid. */
export interface CoreRobot extends Robot {
  shape: { balls: number[][] };
  goal: Pose;
}

export interface CoreProblem extends Problem {
  robots: CoreRobot[];
}

/**
 * A rigid fit can put a linker's anchors farther apart than the chain reaches. Its tether then has this much
 * to spare.
 */
const TETHER_PLAY = 0.5;

function inFrameOf({ start }: Pick<Robot, "start">, point: number[]): number[] {
  return point.map((value, axis) => round(value - start[axis], 3));
}

function robotOf(molecule: Molecule, { name, motion }: Domain, core: number[], scale: number): CoreRobot {
  if (core.length === 0) {
    throw new InputError(`domain ${quote(name)} lies wholly within the others, at the start or at the goal`);
  }
  const start = translation(centreOf(molecule.start, core).map((value) => round(value, 3)));
  const balls = core.map((atom) => [
    ...inFrameOf({ start }, pointAt(molecule.start, atom)),
    round(scale * vanDerWaalsRadius(molecule.atoms[atom].element), 4),
  ]);
  const goal = compose(motion, start).map((value) => round(value, 10));
  return { name, shape: { balls }, start, goal, atoms: core.map((atom) => molecule.atoms[atom]) };
}

/** The longer of a tether's spans at the start and at the goal. */
export function spanAtEnds(
  robots: CoreRobot[],
  { robots: [i, j], points: [p, q] }: Omit<Tether, "length">,
): number {
  const span = (end: "start" | "goal"): number =>
    vec3.distance(placePoint(robots[i][end], p), placePoint(robots[j][end], q));
  return Math.max(span("start"), span("goal"));
}

function tetherOf(molecule: Molecule, robots: CoreRobot[], { domains, anchors, reach }: Linker): Tether {
  const points = anchors.map((residue, k) =>
    inFrameOf(robots[domains[k]], pointAt(molecule.start, molecule.residues[residue].pivot))
  );
  const span = spanAtEnds(robots, { robots: domains, points });
  return { robots: domains, points, length: round(span < reach - CLEARANCE ? reach : span + TETHER_PLAY, 3) };
}

/** How far each robot's atoms lie from its origin. */
export function reachesOf(robots: Pick<CoreRobot, "shape">[]): number[] {
  return robots.map(({ shape }) =>
    shape.balls.reduce((most, [x, y, z]) => Math.max(most, Math.hypot(x, y, z)), 0)
  );
}

export function boundsAround(poses: Pose[], margin: number): Box {
  const extreme = (pick: typeof Math.min, axis: number): number =>
    poses.reduce((most, pose) => pick(most, pose[axis]), poses[0][axis]);
  return {
    min: [0, 1, 2].map((axis) => Math.floor(extreme(Math.min, axis) - margin)),
    max: [0, 1, 2].map((axis) => Math.ceil(extreme(Math.max, axis) + margin)),
  };
}

/** Rigid cores of van der Waals balls, tied by their linkers, with room for any to go round any other. */
export function coreProblem(
  name: string,
  molecule: Molecule,
  { domains, cores, linkers, scale }: { domains: Domain[]; cores: Cores; linkers: Linker[]; scale: number },
): CoreProblem {
  checkWhole("domains", domains.length, 1, LIMITS.robots);
  checkCount("balls", cores.flat().length);
  const robots = domains.map((domain, index) => robotOf(molecule, domain, cores[index], scale));
  return {
    format: 1,
    name,
    space: "se3",
    bounds: boundsAround(
      robots.flatMap(({ start, goal }) => [start, goal]),
      2 * Math.max(...reachesOf(robots)) + 10,
    ),
    clearance: CLEARANCE,
    robots,
    obstacles: [],
    ...(linkers.length > 0 && { tethers: linkers.map((linker) => tetherOf(molecule, robots, linker)) }),
  };
}
