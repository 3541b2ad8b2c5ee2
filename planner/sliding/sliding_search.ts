import { parseAlgorithm } from "../model/algorithm.ts";
import type { Settings } from "../model/settings.ts";
import type { Random } from "../sampling/random.ts";
import { Forest } from "../search/forest.ts";
import { PlainInsertion, RewiringInsertion } from "../search/rewiring.ts";
import type { Node } from "../search/tree.ts";
import type { PoseSpace } from "../spaces/pose_space.ts";
import { type Config, copyRobot, sameRobot } from "../spaces/space.ts";
import { Fleet } from "./fleet.ts";
import { Grower } from "./grower.ts";
import { PoseIndex } from "./pose_index.ts";
import { Slider } from "./slider.ts";
import { stat, T } from "./tune.ts";
import { DRIVEN, HELD, YIELDING } from "./twists.ts";

/** It pauses after each slide or straight step. */
type Steps<Result = void> = Generator<void, Result, void>;

export class SlidingSearch {
  readonly forest: Forest;
  iterations = 0;
  steered = 0;
  readonly #space: PoseSpace;
  readonly #random: Random;
  readonly #isInformed: boolean;
  readonly #growsBoth: boolean;
  readonly #slider: Slider;
  readonly #growers: Grower[];
  readonly #sample: Config;
  readonly #target: Config;
  readonly #roles: Uint8Array;
  readonly #steps: Steps;
  /** The nodes of the two trees that agree on the most robots, and the robots on which they differ. */
  readonly #front: Node[];
  #apart: number[];

  constructor(space: PoseSpace, start: Config, goal: Config, settings: Settings, random: Random) {
    const { rewiring, connect } = parseAlgorithm(settings.algorithm), fleet = new Fleet(space);
    this.#space = space;
    this.#random = random;
    this.#isInformed = settings.informed;
    this.#growsBoth = connect;
    this.#slider = new Slider(fleet, settings.rotationWeight);
    this.#sample = space.arena.allocate(space.size);
    this.#target = space.arena.allocate(space.size);
    this.#roles = new Uint8Array(space.robots);
    const indexes = [new PoseIndex(fleet), new PoseIndex(fleet)];
    const forest = this.forest = new Forest(space, start, goal, indexes);
    const insertion = rewiring === "none"
      ? new PlainInsertion(space)
      : new RewiringInsertion(space, settings.neighbors, rewiring === "quick" ? settings.quickDepth : 0);
    this.#growers = [forest.start, forest.goal].map((tree, i) =>
      new Grower(space, tree, indexes[i], insertion)
    );
    this.#front = [forest.start.root, forest.goal.root];
    this.#apart = this.#differing(start, goal);
    if (space.distance(start, goal, Infinity) === 0) {
      forest.join(forest.start, forest.start.root, forest.goal.root);
    }
    this.#steps = this.#run();
  }

  iterate(): void {
    this.iterations++;
    const w = this.#slider.workDone;
    this.#steps.next();
    stat("kwork", (this.#slider.workDone - w) / 1000);
  }

  *#run(): Steps {
    const { forest } = this, [start, goal] = this.#front;
    if (this.#space.edgeFree(start, goal)) forest.join(forest.start, start, goal);
    yield;
    yield* this.#connect(0, start, goal, -1);
    if (this.#space.robots === 1) yield* this.#goStraight();
    for (;;) yield* this.#explore();
  }

  *#goStraight(): Steps {
    const space = this.#space, { forest } = this, sample = this.#sample, range = space.diameter / T.range;
    const failures = [0, 0];
    for (
      let step = 0, work = 0;
      work < T.straight && forest.nodes < T.nodes && failures[step & 1] < T.fails;
      step++
    ) {
      const before = this.#slider.workDone;
      failures[step & 1]++;
      const grower = this.#growers[this.#growsBoth ? step & 1 : 0], { tree } = grower;
      this.#drawSample();
      const from = tree.nearest(sample), share = range / space.distance(from, sample, Infinity);
      if (share < 1) space.interpolate(from, sample, share, sample);
      if (space.edgeFree(from, sample)) {
        const node = grower.add(from, sample), other = forest.opposite(tree).nearest(node);
        this.steered++;
        failures[step & 1] = 0;
        if (space.edgeFree(node, other)) forest.join(tree, node, other);
      }
      work += 20 + this.#slider.workDone - before;
      stat("sw", 20 + this.#slider.workDone - before);
      yield;
    }
  }

  #drawSample(): void {
    const { start, goal, length } = this.forest;
    if (this.#isInformed && length < Infinity) {
      this.#space.sampleInformed(this.#random, start.root, goal.root, length, this.#sample);
    } else {
      this.#space.sample(this.#random, this.#sample);
    }
  }

  /** The smaller tree is the more hemmed in, so it grows, unless it has had far more than its share. */
  #chooseSide(): number {
    if (!this.#growsBoth) return 0;
    const growers = this.#growers, side = +(growers[0].landmarks.length > growers[1].landmarks.length);
    return growers[side].effort > T.bal * growers[1 - side].effort ? 1 - side : side;
  }

  *#explore(): Steps {
    const space = this.#space, random = this.#random, slider = this.#slider, apart = this.#apart;
    const side = this.#chooseSide(), grower = this.#growers[side], { landmarks } = grower;
    this.#drawSample();
    let target = this.#sample, mover = -1;
    this.#roles.fill(DRIVEN);
    if (space.robots > 1 && random.uniform() > T.joint) {
      const isFocused = apart.length > 0 && random.uniform() < T.focus;
      mover = isFocused && random.uniform() < 0.8
        ? apart[random.below(apart.length)]
        : random.below(space.robots);
      target = this.#target;
      space.arena.copy(
        isFocused ? this.#front[side] : landmarks[random.below(landmarks.length)],
        target,
        space.size,
      );
      copyRobot(space, mover, this.#sample, target);
      this.#roles.fill(random.uniform() < T.push ? YIELDING : HELD)[mover] = DRIVEN;
    }
    const u = random.uniform();
    const from = u < T.est
      ? landmarks[random.below(landmarks.length)]
      : u < T.est + T.recent
      ? landmarks[landmarks.length - Math.floor(random.logUniform(1, landmarks.length + 1))]
      : grower.tree.nearest(target);
    slider.slide(from, target, this.#roles);
    grower.effort += 1 + slider.count;
    const tip = grower.keep(from, slider, slider.count, false);
    if (tip !== from) this.steered++;
    yield;
    if (tip === from || this.#isInformed && !this.forest.couldImprove(tip) || random.uniform() > T.conn) {
      return;
    }
    const near = this.#growers[1 - side].tree.nearest(tip);
    yield* this.#growsBoth
      ? this.#connect(1 - side, near, tip, mover)
      : this.#connect(side, tip, near, mover);
  }

  /**
   * Slides a tree from one of its nodes toward a node of the other: all robots at once, or else the robot `first`
   * alone. Then each of the others tries alone, and tries again whenever one has arrived, so that parts which
   * lock each other find their order. A robot that fails is left where it was.
   */
  *#connect(side: number, from: Node, target: Node, first: number): Steps {
    const isTethered = Boolean(this.#space.scene.problem.tethers?.length);
    let node = this.#slideToward(side, from, target, isTethered ? -1 : first);
    yield;
    if (this.#space.robots === 1) return;
    if (!this.#slider.arrived) {
      if (first >= 0 && !isTethered) return;
      if (this.#random.uniform() < 0.5) node = from;
    }
    for (let hasMoved = true; node && hasMoved;) {
      hasMoved = false;
      const robots = this.#differing(node, target);
      this.#random.shuffle(robots);
      for (const robot of robots) {
        const end = this.#slideToward(side, node, target, robot);
        if (this.#slider.arrived) [node, hasMoved] = [end, true];
        yield;
      }
    }
    const apart = node ? this.#differing(node, target) : [];
    if (apart.length > this.#apart.length) return;
    this.#apart = apart;
    this.#front[side] = node;
    this.#front[1 - side] = target;
  }

  /** Slides one robot, or with -1 all. Returns the node where that ended, or 0 if it joined the trees. */
  #slideToward(side: number, from: Node, target: Node, robot: number): Node {
    const slider = this.#slider, grower = this.#growers[side];
    this.#roles.fill(robot < 0 ? DRIVEN : HELD);
    if (robot >= 0) this.#roles[robot] = DRIVEN;
    slider.slide(from, target, this.#roles);
    const joins = slider.arrived && this.#differing(slider.trail[slider.count - 1], target).length === 0;
    const node = grower.keep(from, slider, slider.count - +joins, slider.arrived);
    if (node !== from || joins) this.steered++;
    if (joins) this.forest.join(grower.tree, node, target);
    return joins ? 0 : node;
  }

  #differing(a: Config, b: Config): number[] {
    const robots: number[] = [];
    for (let robot = 0; robot < this.#space.robots; robot++) {
      if (!sameRobot(this.#space, robot, a, b)) robots.push(robot);
    }
    return robots;
  }
}
