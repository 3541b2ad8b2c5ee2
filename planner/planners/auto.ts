import type { Ends } from "../bodies/fleet.ts";
import { FREE } from "../bodies/space.ts";
import { Arena } from "../kernels/arena.ts";
import { type SettingName, SETTINGS } from "../model/settings.ts";
import type { Budget } from "./budget.ts";
import { type Algorithm, connecting, needsShapes, type Query } from "./planner.ts";
import { slide } from "./slide/mod.ts";
import { hara, rrt } from "./trees/mod.ts";
import { Random } from "../sampling/random.ts";
import { parseAlgorithm } from "./mod.ts";

/** A planner's go at a query, which lasts until it has had this many iterations in all. */
export interface Turn {
  algorithm: Algorithm;
  iterations: Budget["turn"];
}

interface Traits {
  robots: number;
  /** Nothing is known of the bodies' shapes, or they keep to lines. */
  isBlind: boolean;
  /** A setting was given that only RRT reads, and whoever gave it wants it used. */
  tunesRrt: boolean;
  /** There are several robots, and no tether keeps them from moving in turn. */
  isFleet: boolean;
  /** Where a roadmap would be drawn. In an empty volume it would buy nothing. */
  ground: "floor" | "volume" | "empty volume";
  /** Found by trial, and only when asked. */
  isHemmedIn(): boolean;
}

interface Candidate {
  algorithm: Algorithm;
  suits(traits: Traits): boolean;
  /** Its iterations in the first round. They double in each round after. */
  iterations(traits: Traits, budget: Budget): number;
}

/** More robots than this are a crowd, however tight; and an iteration that slides more than a few is slow. */
const MOST_PARTS = 64, FEW_PARTS = 16;

const RRT = connecting(rrt),
  HARA = connecting(hara),
  SLIDE = connecting(slide),
  CROWD = parseAlgorithm("crowd");

/** What `auto` tries. Those that suit take turns in this order, and the first to find a path has the run. */
const CANDIDATES: Candidate[] = [
  {
    algorithm: RRT,
    suits: ({ robots, isBlind, tunesRrt }) => robots === 1 && (isBlind || tunesRrt),
    iterations: () => Infinity,
  },
  {
    algorithm: HARA,
    suits: ({ isBlind, isFleet }) => isBlind || isFleet,
    // Where robots have room, those that are through soon outnumber those that are left. The trial lasts while they gain.
    iterations: ({ robots, ground }, { robotsLeft }) =>
      ground === "empty volume"
        ? 300
        : Math.max(3, Math.min(150 / robots, 15), 60 * (robots / robotsLeft - 1)),
  },
  {
    // On a floor a roadmap is cheap enough to try before sliding.
    algorithm: CROWD,
    suits: ({ isBlind, isFleet, ground, isHemmedIn }) =>
      !isBlind && isFleet && (ground === "floor" || ground === "volume" && !isHemmedIn()),
    iterations: () => 500,
  },
  {
    algorithm: SLIDE,
    suits: ({ robots, isBlind, isFleet, ground, isHemmedIn }) =>
      !isBlind && (!isFleet || ground === "empty volume" && robots <= FEW_PARTS || isHemmedIn()),
    iterations: ({ robots, ground }) => robots > FEW_PARTS ? 100 : ground === "floor" ? 1000 : 4000,
  },
  {
    algorithm: CROWD,
    suits: ({ isBlind, isFleet, ground, isHemmedIn }) =>
      !isBlind && isFleet && ground === "volume" && isHemmedIn(),
    iterations: () => 500,
  },
];

function traitsOf(query: Query, ends?: Ends): Traits {
  const { fleet: { scene, start: { length: robots } }, settings } = query;
  const isTuned = (name: SettingName): boolean =>
    settings[name] !== SETTINGS[name].default && !slide.reads.includes(name);
  let isHemmed: boolean | undefined;
  return {
    robots,
    isBlind: needsShapes(query) !== undefined,
    tunesRrt: robots === 1 && rrt.reads.some(isTuned),
    isFleet: robots > 1 && !scene?.problem.tethers?.length,
    ground: scene?.space !== "se3" ? "floor" : scene.problem.obstacles.length > 0 ? "volume" : "empty volume",
    isHemmedIn: () => isHemmed ??= robots <= MOST_PARTS && isHemmedIn(query, ends!),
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
