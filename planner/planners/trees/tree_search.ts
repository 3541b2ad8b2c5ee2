import type { Random } from "../../sampling/random.ts";
import type { Config, Space } from "../../bodies/space.ts";
import { AdmissionSteering } from "./steering/admission_steering.ts";
import { type HitAndRunRule, HitAndRunSteering } from "./steering/hit_and_run_steering.ts";
import { RrtSteering } from "./steering/rrt_steering.ts";
import type { Steering, SteeringSettings } from "./steering/steering.ts";
import { AdmissionConnection } from "./admission_connection.ts";
import { type Connection, DirectConnection } from "./connection.ts";
import { Forest } from "./forest.ts";
import { createInsertion, type Insertion } from "./rewiring.ts";
import type { Node, Tree } from "./tree.ts";
import type { Ground, Trees } from "./growth.ts";

/** Algorithm 1 of Cazals and Feyeux. Every variant is this loop with other parts plugged in. */
export class TreeSearch implements Trees {
  readonly forest: Forest;
  readonly #space: Space;
  readonly #random: Random;
  readonly #settings: SteeringSettings;
  readonly #growsBoth: boolean;
  readonly #steering: Steering;
  readonly #insertion: Insertion;
  readonly #connection: Connection;
  readonly #sample: Config;
  readonly #candidate: Config;
  #tree: Tree;
  /** For `chainSteps`: the node to go on from, and how many more times. */
  #chained: Node = 0;
  #chainLeft = 0;

  iterate(): boolean {
    const space = this.#space, tree = this.#tree, sample = this.#sample, candidate = this.#candidate;
    if (this.#connection.unfinished) return this.#connection.proceed!();
    this.forest.drawSample(this.#random, this.#settings.informed, sample);
    const from = this.#chained || tree.nearest(sample);
    const step = this.#steering.steer(from, tree.parent(from), sample, candidate);
    let node: Node = 0;
    if (
      step !== "failed" && this.#isWanted(candidate) && (step === "proved" || space.edgeFree(from, candidate))
    ) {
      node = this.#insertion.insert(tree, from, candidate);
      this.#connection.attempt(tree, node);
    }
    this.#passTurn(node);
    return node !== 0;
  }

  get robotsLeft(): number | undefined {
    return this.#connection.robotsLeft;
  }

  addRoot(tree: Tree, config: Config): Node {
    return tree.add(0, config, 0);
  }

  #isWanted(config: Config): boolean {
    return !this.#settings.informed || this.forest.couldImprove(config);
  }

  /** A chain goes on from its new node until it fails or runs out. Then, with Connect, the trees swap. */
  #passTurn(added: Node): void {
    this.#chainLeft = this.#chained ? this.#chainLeft - 1 : this.#settings.chainSteps;
    this.#chained = this.#chainLeft > 0 ? added : 0;
    if (this.#growsBoth && !this.#chained) this.#tree = this.forest.opposite(this.#tree);
  }

  constructor(
    { space, start, goal, settings, random, variant }: Ground,
    rule: "rrt" | "hara" | HitAndRunRule,
  ) {
    this.#space = space;
    this.#random = random;
    this.#settings = settings;
    const connect = this.#growsBoth = variant.connect;
    this.#sample = space.arena.allocate(space.size);
    this.#candidate = space.arena.allocate(space.size);
    const forest = this.forest = new Forest(space, start, goal);
    this.#tree = forest.start;
    const insertion = this.#insertion = createInsertion(space, variant.rewiring, settings);
    if (rule === "hara") {
      this.#steering = new AdmissionSteering(space, random);
      const isWanted = (config: Config): boolean => this.#isWanted(config);
      this.#connection = new AdmissionConnection({ space, random, forest, insertion, connect, isWanted });
    } else {
      this.#steering = rule === "rrt"
        ? new RrtSteering(space, random, settings)
        : new HitAndRunSteering(space, random, settings, rule);
      this.#connection = new DirectConnection(space, forest);
    }
  }
}
