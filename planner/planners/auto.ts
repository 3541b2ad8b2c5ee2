import type { Ends } from "../bodies/fleet.ts";
import { FREE } from "../bodies/space.ts";
import { Arena } from "../kernels/arena.ts";
import { SETTINGS } from "../model/settings.ts";
import type { Budget } from "./budget.ts";
import { crowd } from "./crowd/mod.ts";
import { type Algorithm, connecting, needsShapes, type Query } from "./planner.ts";
import { slide } from "./slide/mod.ts";
import { hara, rrt } from "./trees/mod.ts";
import { Random } from "../sampling/random.ts";

/** A planner's go at a query, which lasts until it has had this many iterations in all. */
export interface Turn {
  algorithm: Algorithm;
  iterations: Budget["turn"];
}

interface Traits {
  robots: number;
  /** Nothing is known of the bodies' shapes, or they keep to lines. */
  isBlind: boolean;
  /** One robot, or tethered ones, which cannot take turns. */
  movesAsOne: boolean;
  /** There are obstacles to go round, or a floor on which robots are each other's. */
  suitsRoadmap: boolean;
  isSpatial: boolean;
  /** A setting was given that only RRT reads, and whoever gave it wants it used. */
  tunesRrt: boolean;
  /** The robots are few, and lock each other or are locked in. It is found by trial, and only when asked. */
  isAssembly(): boolean;
}

interface Candidate {
  algorithm: Algorithm;
  suits(traits: Traits): boolean;
  /** Its iterations in the first round. They double in each round after. */
  iterations(traits: Traits, budget: Budget): number;
}

/** More robots than this are a crowd, however tight; and sliding more than the few costs much an iteration. */
const MOST_PARTS = 64, FEW_PARTS = 16;

/** What `auto` tries. Those that suit take turns in this order, and the first to find a path has the run. */
const CANDIDATES: Candidate[] = [
  {
    algorithm: connecting(rrt),
    suits: ({ robots, isBlind, tunesRrt }) => robots === 1 && (isBlind || tunesRrt),
    iterations: () => Infinity,
  },
  {
    algorithm: connecting(hara),
    suits: ({ robots, isBlind, movesAsOne }) => isBlind ? robots > 1 : !movesAsOne,
    // Robots with room get past each other in a few rounds, and each round leaves far fewer of them.
    iterations: ({ robots, suitsRoadmap }, { robotsLeft }) =>
      suitsRoadmap ? Math.max(Math.min(600 / robots, 60), 3, 3 * robots / robotsLeft) : 300,
  },
  {
    algorithm: connecting(slide),
    suits: (traits) =>
      !traits.isBlind &&
      (traits.movesAsOne || (traits.suitsRoadmap ? traits.isAssembly() : traits.robots <= MOST_PARTS)),
    iterations: ({ robots, isSpatial }) => isSpatial && robots <= FEW_PARTS ? 4000 : 100,
  },
  {
    algorithm: { planner: crowd, rewiring: "none", connect: false },
    suits: ({ isBlind, movesAsOne, suitsRoadmap }) => !isBlind && !movesAsOne && suitsRoadmap,
    iterations: () => 500,
  },
];

function traitsOf(query: Query, ends?: Ends): Traits {
  const { fleet: { scene, start: { length: robots } }, settings } = query, isSpatial = scene?.space === "se3";
  let isAssembly: boolean | undefined;
  return {
    robots,
    isBlind: needsShapes(query) !== undefined,
    movesAsOne: robots === 1 || Boolean(scene?.problem.tethers?.length),
    suitsRoadmap: !isSpatial || scene.problem.obstacles.length > 0,
    isSpatial,
    tunesRrt: robots === 1 &&
      rrt.reads.some((name) => !slide.reads.includes(name) && settings[name] !== SETTINGS[name].default),
    isAssembly: () => isAssembly ??= robots <= MOST_PARTS && ends !== undefined && isHemmedIn(query, ends),
  };
}

/** The planner that has the first turn. */
export function firstCandidate(query: Query): Algorithm {
  const traits = traitsOf(query);
  return CANDIDATES.find(({ suits }) => suits(traits))!.algorithm;
}

/** The turns of `auto`, without end. They count iterations and not seconds, so a seed repeats. */
export function* autoTurns(query: Query, ends: Ends): Generator<Turn, never> {
  const traits = traitsOf(query, ends);
  for (let round = 0;; round++) {
    for (const { algorithm, suits, iterations } of CANDIDATES) {
      if (suits(traits)) yield { algorithm, iterations: (budget) => 2 ** round * iterations(traits, budget) };
    }
  }
}

/** The robots that are tried, and the hops that each is given. */
const TRIAL = { robots: 16, hops: 12 };

/** Whether at either end half of the robots cannot hop by their own radius, in any of some random directions. */
function isHemmedIn({ fleet, settings }: Query, ends: Ends): boolean {
  using arena = Arena.borrow();
  const space = fleet.createSpace(arena, settings, ends),
    random = new Random(1),
    to = arena.allocate(space.size);
  const tried = [...ends.start.keys()].filter((robot) =>
    robot % Math.ceil(space.robots / TRIAL.robots) === 0
  );
  return [ends.start, ends.goal].some((poses) => {
    const from = space.store(poses);
    space.holdEdge(0, from, from);
    const isStuck = (robot: number): boolean => {
      for (let hop = 0; hop < TRIAL.hops; hop++) {
        space.displaceRobot(random, robot, from, space.robotRadius(robot), 0, to);
        if (space.blocker(0, robot, from, to) === FREE) return false;
      }
      return true;
    };
    return 2 * tried.filter(isStuck).length >= tried.length;
  });
}
