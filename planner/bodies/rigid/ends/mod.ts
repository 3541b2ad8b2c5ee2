import type { Ends, Joined } from "../../fleet.ts";
import type { End } from "../../../model/contact.ts";
import { alreadyFree, type Departure, findDeparture } from "./departure.ts";
import { GoalSampler } from "./goal_sampler.ts";
import { StillTests } from "./still_tests.ts";
import { isLoose, meetsGoals, type Scene } from "../scene.ts";
import { Arena } from "../../../kernels/arena.ts";
import { InputError } from "../../../model/input_error.ts";
import { pathLength } from "../../../model/length.ts";
import type { Path, Pose } from "../../../model/problem.ts";
import { nameBodyAt } from "../../../model/wording.ts";
import { Random } from "../../../sampling/random.ts";
import type { Work } from "../../../timing/work.ts";
import type { MetricSettings } from "../../../model/settings.ts";
import { samePlace } from "../../../model/schedule.ts";

/** Draws of a first goal, of some hundreds of tries a robot, before contact will do, and before none will. */
const FREE_DRAWS = 8, FIRST_DRAWS = 64;
const MOST_VARIANTS = 256;

const reached = ({ path }: Departure): Pose[] => path.at(-1)!;

/** Free ends for rigid bodies: where departures lead out of contact, and poses for goals that are regions. */
export class RigidEnds implements Ends {
  readonly start: Pose[];
  readonly goal: Pose[];
  readonly isGoalOpen: boolean;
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
    return new RigidEnds(scene, alreadyFree(scene.start), alreadyFree(goal));
  }

  private constructor(private scene: Scene, departure: Departure, arrival: Departure) {
    this.start = reached(departure);
    this.goal = reached(arrival);
    this.isGoalOpen = isLoose(scene) && arrival.path.length === 1;
    this.#ways = { start: [departure], goal: [arrival] };
  }

  *otherStart(count: number): Work<Pose[] | undefined> {
    const scene = this.scene;
    if (count >= Math.min(this.#ways.start[0].variants, MOST_VARIANTS)) return undefined;
    return yield* this.#add("start", findDeparture(scene, "start", scene.start, scene.crowded.start, count));
  }

  *otherGoal(count: number, random: Random, near: Pose[]): Work<Pose[] | undefined> {
    const scene = this.scene, [{ path: [first], variants }] = this.#ways.goal;
    if (count < Math.min(variants, MOST_VARIANTS)) {
      return yield* this.#add("goal", arriveAt(scene, first, count));
    }
    // An arrival is dear to find, so goals that may need one are drawn ever more seldom.
    const variant = Math.sqrt(count), mayTouch = count > 1 && Number.isInteger(variant);
    if (!isLoose(scene) || !this.isGoalOpen && !mayTouch) return undefined;
    using arena = Arena.borrow();
    const sampler = new GoalSampler(arena, scene, random),
      goal = yield* sampler.draw(near, random.uniform() < 0.5);
    // The free part of a region may all be out of reach, and a place in contact not.
    const regions = [...goal.keys()].filter((robot) => hasRegion(scene, robot));
    for (const robot of mayTouch ? regions : []) {
      if (!goal[robot] || random.below(regions.length) === 0) {
        goal[robot] = (yield* sampler.drawSnug(robot)) ?? goal[robot];
      }
    }
    if (goal.includes(undefined)) return undefined;
    return yield* this.#add("goal", arriveAt(scene, goal as Pose[], Math.floor(variant)));
  }

  *#add(end: End, finding: Work<Departure>): Work<Pose[] | undefined> {
    const departure = yield* unlessStuck(finding);
    if (departure instanceof InputError) return undefined;
    this.#ways[end].push(departure);
    return reached(departure);
  }

  /** By distance, since poses that have been through a planner may have been rounded. */
  wayOut(end: End, poses: Pose[]): Departure {
    const away = this.#ways[end].map((departure) => pathLength([reached(departure), poses]));
    const way = this.#ways[end][away.indexOf(Math.min(...away))];
    const isElsewhere = end === "goal" && this.isGoalOpen &&
      !reached(way).every((pose, i) => samePlace(pose, poses[i]));
    return isElsewhere ? alreadyFree(poses) : way;
  }

  join(found: Path, metric: MetricSettings): Joined {
    // A path ends as soon as it meets every goal.
    const isEnd = (poses: Pose[], index: number): boolean => index > 0 && meetsGoals(this.scene, poses);
    const last = this.isGoalOpen ? found.findIndex(isEnd) : -1;
    const kept = last < 0 ? found : found.slice(0, last + 1), dropped = found.slice(kept.length - 1);
    const before = this.wayOut("start", found[0]), after = this.wayOut("goal", kept.at(-1)!);
    const [out, home] = structuredClone([before.path.slice(0, -1), after.path.slice(0, -1).reverse()]);
    return {
      path: [...out, ...kept, ...home],
      contacts: [...before.contacts, ...after.contacts],
      added: pathLength(before.path, metric) + pathLength(after.path, metric) - pathLength(dropped, metric),
    };
  }
}

const hasRegion = ({ goalRadii }: Scene, robot: number): boolean => (goalRadii[robot] ?? Infinity) < Infinity;

function* arriveAt(scene: Scene, goal: Pose[], variant?: number): Work<Departure> {
  using arena = Arena.borrow();
  const crowded = new StillTests(arena, scene).crowded("goal", goal);
  return yield* findDeparture(scene, "goal", goal, crowded, variant);
}

function* unlessStuck(work: Work<Departure>): Work<Departure | InputError> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** A robot that finds no free pose is given its region's centre, as on a table, and then other places in contact. */
function* drawFirstArrival(scene: Scene, start: Pose[]): Work<Departure> {
  using arena = Arena.borrow();
  const sampler = new GoalSampler(arena, scene, new Random(1));
  let refusal: InputError | undefined;
  for (let draw = 0; draw < FIRST_DRAWS; draw++) {
    const goal = yield* sampler.draw(start, draw > 0), homeless = goal.indexOf(undefined);
    if (homeless < 0) return yield* arriveAt(scene, goal as Pose[]);
    // Robots that vie for overlapping regions may need several draws to fit.
    if (draw < FREE_DRAWS) continue;
    for (const robot of goal.keys()) {
      goal[robot] ??= refusal && hasRegion(scene, robot) ? yield* sampler.drawSnug(robot) : scene.goal[robot];
    }
    if (goal.includes(undefined)) continue;
    const arrival = yield* unlessStuck(arriveAt(scene, goal as Pose[]));
    if (!(arrival instanceof InputError)) return arrival;
    const [cause] = arrival.message.split(";"), name = nameBodyAt(scene.problem, homeless);
    refusal ??= new InputError(`found no free pose for ${name} to end in; ${cause}`);
  }
  throw refusal;
}
