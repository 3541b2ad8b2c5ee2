import type { Ends } from "../../fleet.ts";
import type { End } from "../../../model/contact.ts";
import { type Departure, findDeparture } from "./departure.ts";
import { GoalSampler } from "./goal_sampler.ts";
import { StillTests } from "./still_tests.ts";
import { isLoose, meetsGoal, type Scene } from "../scene.ts";
import { Arena } from "../../../kernels/arena.ts";
import { InputError } from "../../../model/input_error.ts";
import { pathLength } from "../../../model/length.ts";
import type { Pose } from "../../../model/problem.ts";
import { nameBodyAt } from "../../../model/wording.ts";
import { Random } from "../../../sampling/random.ts";
import type { Work } from "../../../timing/work.ts";

/** Draws of a first goal, of some hundreds of tries a robot, before contact will do, and before none will. */
const FREE_DRAWS = 8, FIRST_DRAWS = 64;
const MOST_VARIANTS = 256;

const reached = ({ path }: Departure): Pose[] => path.at(-1)!;

/** Free ends for rigid bodies: where departures lead out of contact, and poses for goals that are regions. */
export class RigidEnds implements Ends {
  readonly start: Pose[];
  readonly goal: Pose[];
  readonly isGoalOpen: boolean;
  readonly #scene: Scene;
  readonly #ways: Record<End, Departure[]>;

  static *of(scene: Scene): Work<RigidEnds> {
    const departure = yield* findDeparture(scene, "start", scene.start, scene.crowded.start);
    const arrival = isLoose(scene)
      ? yield* drawFirstArrival(scene, reached(departure))
      : yield* findDeparture(scene, "goal", scene.goal, scene.crowded.goal);
    return new RigidEnds(scene, departure, arrival);
  }

  /** For a scene whose start is free, with free poses that meet its goal. */
  static free(scene: Scene, goal: Pose[]): RigidEnds {
    const [departure, arrival] = [scene.start, goal].map((poses) => ({
      path: [poses],
      contacts: [],
      variants: 1,
    }));
    return new RigidEnds(scene, departure, arrival);
  }

  private constructor(scene: Scene, departure: Departure, arrival: Departure) {
    this.start = reached(departure);
    this.goal = reached(arrival);
    this.isGoalOpen = isLoose(scene) && arrival.path.length === 1;
    this.#scene = scene;
    this.#ways = { start: [departure], goal: [arrival] };
  }

  *otherStart(count: number): Work<Pose[] | undefined> {
    const { start, crowded } = this.#scene;
    if (count >= Math.min(this.#ways.start[0].variants, MOST_VARIANTS)) return undefined;
    return yield* this.#leave("start", start, crowded.start, count);
  }

  *otherGoal(count: number, random: Random, near: Pose[]): Work<Pose[] | undefined> {
    const scene = this.#scene, [{ path: [first], variants }] = this.#ways.goal;
    const hasVariant = count < Math.min(variants, MOST_VARIANTS);
    // An arrival is dear to find, so goals that need one are drawn ever more seldom.
    if (!hasVariant && !this.isGoalOpen && !(isLoose(scene) && Number.isInteger(Math.log2(count)))) {
      return undefined;
    }
    using arena = Arena.borrow();
    const drawn = hasVariant
      ? first
      : yield* new GoalSampler(arena, scene, random).draw(near, random.uniform() < 0.5);
    if (drawn.includes(undefined!)) return undefined;
    if (this.isGoalOpen) return drawn as Pose[];
    const crowded = new StillTests(arena, scene).crowded("goal", drawn);
    return yield* this.#leave(
      "goal",
      drawn as Pose[],
      crowded,
      hasVariant ? count : random.below(MOST_VARIANTS),
    );
  }

  *#leave(end: End, poses: Pose[], crowded: number[], variant: number): Work<Pose[] | undefined> {
    const departure = yield* unlessStuck(findDeparture(this.#scene, end, poses, crowded, variant));
    if (departure instanceof InputError) return undefined;
    this.#ways[end].push(departure);
    return reached(departure);
  }

  /** By distance, since poses that have been through a planner may have been rounded. */
  wayOut(end: End, poses: Pose[]): Departure {
    const away = (departure: Departure): number => pathLength([reached(departure), poses]);
    return this.#ways[end].reduce((best, other) => away(other) < away(best) ? other : best);
  }

  meetsGoal(poses: Pose[]): boolean {
    return poses.every((pose, robot) => meetsGoal(this.#scene, robot, pose));
  }
}

function* unlessStuck(work: Work<Departure>): Work<Departure | InputError> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** A robot that finds no free pose is given its region's centre, where it may have to touch, as on a table. */
function* drawFirstArrival(scene: Scene, start: Pose[]): Work<Departure> {
  using arena = Arena.borrow();
  const sampler = new GoalSampler(arena, scene, new Random(1)), tests = new StillTests(arena, scene);
  const leave = function* (goal: Pose[]): Work<Departure> {
    return yield* findDeparture(scene, "goal", goal, tests.crowded("goal", goal));
  };
  let refusal: InputError | undefined;
  for (let draw = 0; draw < FIRST_DRAWS; draw++) {
    const goal = yield* sampler.draw(start, draw > 0), homeless = goal.indexOf(undefined);
    if (homeless < 0) return yield* leave(goal as Pose[]);
    // Robots that vie for overlapping regions may need several draws to fit.
    if (draw < FREE_DRAWS) continue;
    for (const [robot, pose] of goal.entries()) {
      const isTurned = !pose && refusal && scene.goalRadii[robot]! < Infinity;
      goal[robot] ??= isTurned ? yield* sampler.drawSnug(robot) : scene.goal[robot];
    }
    if (goal.includes(undefined)) continue;
    const arrival = yield* unlessStuck(leave(goal as Pose[]));
    if (!(arrival instanceof InputError)) return arrival;
    refusal ??= new InputError(
      `found no free pose for ${nameBodyAt(scene.problem, homeless)} to end in; ${
        arrival.message.split(";")[0]
      }`,
    );
  }
  throw refusal;
}
