import type { Random } from "../../sampling/random.ts";
import { Forest } from "../trees/forest.ts";
import { createInsertion } from "../trees/rewiring.ts";
import type { Node, Tree } from "../trees/tree.ts";
import type { PoseSpace } from "../../bodies/rigid/pose_space.ts";
import { type Config, copyRobot } from "../../bodies/space.ts";
import { Movers } from "./movers.ts";
import { Grower } from "./grower.ts";
import { ALL, type Iterations, Joiner } from "./joiner.ts";
import { PoseIndex } from "./pose_index.ts";
import { Slider } from "./slider.ts";
import { DRIVEN, HELD, YIELDING } from "./twists.ts";
import type { Ground, Trees } from "../trees/growth.ts";

/**
 * Straight steps have this share of the space as their range. They end after this much of the kernel's work,
 * some 40 ms, or this many nodes, or this many failures in a row in one tree.
 */
const STRAIGHT = { range: 1 / 12, work: 600_000, workOfStep: 20, nodes: 250, failures: 500 };

/** No one way of exploring suits every passage, so each slide draws its own. */
const CHANCE = {
  /**
   * The landmark is near the sample, or else a late one, or else any; the last two may get a target close by.
   */
  near: 0.35,
  late: 0.3,
  closeBy: 0.4,
  coast: 0.2,
  join: 0.5,
  /** In a fleet: all robots move; else one, at the front, one that is apart there, with the others yielding. */
  together: 0.2,
  atFront: 0.75,
  apart: 0.8,
  yielding: 0.25,
};
/** Most passages open to the first tries to join, so each of this many first slides is followed by one. */
const EAGER_SLIDES = 100;
/** In steps. */
const COAST = { fewest: 20, most: 200 };
/** A target close by is within this many of the robot's sizes, and radians. */
const CLOSE_BY = 2.5;
/** One tree gets at most this many times the effort of the other. */
const MOST_IMBALANCE = 10;

/** Two trees grown by slides. An iteration is one slide, or one straight step. */
export class SlidingSearch implements Trees {
  readonly forest: Forest;
  readonly isDense = true;
  readonly #movers: Movers;
  readonly #random: Random;
  readonly #isInformed: boolean;
  readonly #growsBoth: boolean;
  readonly #slider: Slider;
  readonly #growers: Grower[];
  readonly #joiner: Joiner;
  readonly #sample: Config;
  readonly #target: Config;
  readonly #roles: Uint8Array;
  readonly #iterations: Iterations = this.#run();

  constructor(private space: PoseSpace, { start, goal, settings, variant, random }: Ground) {
    const movers = this.#movers = new Movers(space), indexes = [new PoseIndex(movers), new PoseIndex(movers)];
    const forest = this.forest = new Forest(space, start, goal, indexes),
      insertion = createInsertion(space, variant.rewiring, settings);
    this.#random = random;
    this.#isInformed = settings.informed;
    this.#growsBoth = variant.connect;
    this.#slider = new Slider(movers, settings.rotationWeight);
    this.#growers = [forest.start, forest.goal].map((tree, side) =>
      new Grower(space, random, tree, indexes[side], insertion)
    );
    this.#joiner = new Joiner(space, random, forest, this.#growers, this.#slider);
    this.#sample = space.arena.allocate(space.size);
    this.#target = space.arena.allocate(space.size);
    this.#roles = new Uint8Array(space.robots);
  }

  iterate(): boolean {
    return this.#iterations.next().value === true;
  }

  addRoot(tree: Tree, config: Config): Node {
    return this.#growers[Number(tree === this.forest.goal)].add(0, config);
  }

  *#run(): Iterations {
    const { forest } = this, start = forest.start.root, goal = forest.goal.root;
    const isStraight = this.space.edgeFree(start, goal);
    if (isStraight) forest.join(forest.start, start, goal);
    yield isStraight;
    yield* this.#joiner.join(0, start, goal, ALL);
    if (this.space.robots === 1) yield* this.#goStraight();
    for (let slides = 0;; slides++) yield* this.#explore(slides < EAGER_SLIDES ? 1 : CHANCE.join);
  }

  /**
   * In the open, RRT's straight steps are quicker than slides. They go on while they are cheap and get
   * somewhere.
   */
  *#goStraight(): Iterations {
    const space = this.space,
      { forest } = this,
      sample = this.#sample,
      range = STRAIGHT.range * space.diameter;
    const failures = [0, 0], mostNodes = forest.nodes + STRAIGHT.nodes;
    let work = 0;
    for (
      let side = 0;
      work < STRAIGHT.work && forest.nodes < mostNodes && failures[side] < STRAIGHT.failures;
    ) {
      const grower = this.#growers[side], { tree } = grower, before = this.#slider.workDone;
      this.forest.drawSample(this.#random, this.#isInformed, this.#sample);
      const from = tree.nearest(sample), share = range / space.distance(from, sample, Infinity);
      if (share < 1) space.interpolate(from, sample, share, sample);
      const isFree = space.edgeFree(from, sample);
      if (isFree) {
        const node = grower.add(from, sample), other = forest.opposite(tree).nearest(node);
        if (space.edgeFree(node, other)) forest.join(tree, node, other);
      }
      failures[side] = isFree ? 0 : failures[side] + 1;
      work += STRAIGHT.workOfStep + this.#slider.workDone - before;
      if (this.#growsBoth) side = 1 - side;
      yield isFree;
    }
  }

  /** One slide into the unknown, and perhaps a try to join the trees where it ended. */
  *#explore(chanceToJoin: number): Iterations {
    const slider = this.#slider, side = this.#chooseSide(), grower = this.#growers[side];
    const mover = this.#chooseMover(side), from = this.#chooseOrigin(grower, mover);
    const coasts = this.#random.uniform() < CHANCE.coast;
    slider.slide(
      from,
      this.#target,
      this.#roles,
      coasts ? this.#random.logUniform(COAST.fewest, COAST.most) : 0,
    );
    grower.effort += 1 + slider.count;
    const tip = grower.keep(from, slider, slider.count, false);
    yield tip !== from;
    if (tip === from || this.#random.uniform() > chanceToJoin) return;
    if (this.#isInformed && !this.forest.couldImprove(tip)) return;
    const near = this.#growers[1 - side].tree.nearest(tip), first = this.#movers.isTethered ? ALL : mover;
    yield* this.#growsBoth
      ? this.#joiner.join(1 - side, near, tip, first)
      : this.#joiner.join(side, tip, near, first);
  }

  /** The smaller tree is the more hemmed in, so it grows, unless it has had far more than its share. */
  #chooseSide(): number {
    if (!this.#growsBoth) return 0;
    const growers = this.#growers, side = Number(growers[0].freshLandmarks > growers[1].freshLandmarks);
    return growers[side].effort > MOST_IMBALANCE * growers[1 - side].effort ? 1 - side : side;
  }

  /**
   * Sets the roles and a target, and returns the robot that is driven, or ALL. In a fleet that is mostly one
   * that has yet to meet itself at the front, with the others as they are there.
   */
  #chooseMover(side: number): number {
    const space = this.space, random = this.#random, { apart, front } = this.#joiner;
    this.forest.drawSample(this.#random, this.#isInformed, this.#sample);
    if (space.robots === 1 || random.uniform() < CHANCE.together) {
      space.arena.copy(this.#sample, this.#target, space.size);
      this.#roles.fill(DRIVEN);
      return ALL;
    }
    const isAtFront = apart.length > 0 && random.uniform() < CHANCE.atFront;
    const mover = isAtFront && random.uniform() < CHANCE.apart
      ? apart[random.below(apart.length)]
      : random.below(space.robots);
    space.arena.copy(isAtFront ? front[side] : this.#growers[side].anyLandmark(), this.#target, space.size);
    copyRobot(space, mover, this.#sample, this.#target);
    this.#roles.fill(
      random.uniform() < (this.#movers.isTethered ? 1 - CHANCE.yielding : CHANCE.yielding) ? YIELDING : HELD,
    );
    this.#roles[mover] = DRIVEN;
    return mover;
  }

  /**
   * Picks the landmark to slide from. It may move the target next to it, so that turns count as much as
   * shifts.
   */
  #chooseOrigin(grower: Grower, mover: number): Node {
    const random = this.#random, draw = random.uniform();
    if (draw < CHANCE.near) return grower.chooseNear(this.#target);
    const from = grower.chooseFresh(draw < CHANCE.near + CHANCE.late);
    if (random.uniform() > CHANCE.closeBy) return from;
    this.#movers.sizes.forEach((size, robot) => {
      if (mover !== ALL && mover !== robot) return;
      const length = CLOSE_BY * size * random.uniform();
      this.space.displaceRobot(random, robot, from, length, CLOSE_BY * random.uniform(), this.#target);
    });
    return from;
  }
}
