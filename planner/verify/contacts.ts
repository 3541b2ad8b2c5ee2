import { turnBetween } from "../model/length.ts";
import type { Problem } from "../model/problem.ts";
import { Body, fixedBodies, type FixedBody, TOUCHING } from "./bodies.ts";
import { BoxTree } from "./box_tree.ts";
import { judgeEndContacts } from "./end_contacts.ts";
import { motionBetween, originOf } from "./motion.ts";
import { encounterFlaw, findInSpan, type Pair, spheresClear } from "./pair.ts";
import { Effort, findEncounter } from "./separation.ts";
import { type Stretch, stretchBatches } from "./stretches.ts";
import { findInSpans, type Span, standsOn } from "./tracks.ts";
import type { Track } from "../model/trajectory.ts";
import { segmentDistance, subtract, ZERO } from "./vector.ts";
import { earliest, type Flaw, type TimedContact } from "./verdict.ts";

/** What is remembered only saves work, so it may be dropped when it grows. */
const MOST_REMEMBERED = 100_000;
/** The chord is only a short cut, and is not worth a long proof. */
const CHORD_HALVINGS = 16;

/** Proves apart the pairs that the broad phase brings, and keeps the earliest flaw. */
class PairProofs {
  flaw: Flaw | undefined;
  readonly contacts: TimedContact[] = [];
  readonly #effort = new Effort();
  /** When each pair's latest span began. A long leg is brought once for each of its stretches. */
  readonly #latest = new Map<number, number>();
  /** Pairs that are too near at an end, and have been judged over the whole path. */
  readonly #judged = new Set<number>();

  constructor(readonly problem: Problem, readonly margin: number) {}

  proveRobots(a: Stretch, b: Stretch): void {
    const from = Math.max(a.from, b.from), to = Math.min(a.to, b.to);
    if (from >= to || a.carried && b.carried || this.flaw && this.flaw.time <= from) return;
    const pair: Pair = a.body.index < b.body.index ? [a.body, b.body] : [b.body, a.body];
    findInSpans(pair[0].track, pair[1].track, from, to, (span) => {
      if (!spheresClear(pair, span, this.margin)) this.#proveSpan(pair, span);
    });
  }

  /** The robot's legs between two of its poses: all at once if it goes nearly straight, or else by halves. */
  proveObstacle(pair: Pair, first: number, last: number): void {
    const { times } = pair[0].track;
    if (this.flaw && this.flaw.time <= times[first] || this.#judged.has(this.#key(pair))) return;
    if (last === first + 1) {
      return this.#proveSpan(pair, { from: times[first], to: times[last], legs: [first, 0] });
    }
    if (this.#clearsAlongChord(pair, first, last)) return;
    const middle = (first + last) >> 1;
    this.proveObstacle(pair, first, middle);
    this.proveObstacle(pair, middle, last);
  }

  /** No point of the robot is ever farther than `stray` from where some instant of the unturned chord puts it. */
  #clearsAlongChord([robot, obstacle]: Pair, first: number, last: number): boolean {
    const { poses } = robot.track, { root, reach } = robot.tree;
    const motion = { ...motionBetween(poses[first], poses[last]), spin: ZERO };
    let aside = 0, turn = 0;
    for (let at = first + 1; at <= last; at++) {
      const offset = subtract(motion.from.origin, originOf(poses[at]));
      aside = Math.max(aside, segmentDistance(offset, motion.velocity));
      if (root.lever > 0) turn = Math.max(turn, turnBetween(poses[first], poses[at]));
    }
    // Short arcs between orientations within a radian of the first stay within the widest of them.
    const stray = aside + root.lever * (turn < 1 ? turn : 2);
    const margin = stray + this.margin + TOUCHING * Math.max(robot.extent, obstacle.extent);
    const fixed = obstacle.over(0, 0, 0);
    return !findEncounter({ root, reach, motion }, fixed, margin * 1.001, new Effort(CHORD_HALVINGS));
  }

  #key([a, b]: Pair): number {
    return b.index * this.problem.robots.length + a.index;
  }

  #proveSpan(pair: Pair, span: Span): void {
    const [a, b] = pair, key = this.#key(pair);
    // Two bodies that both stand still were proved apart at the end of the span before.
    if (span.from > 0 && standsOn(a.track, span.legs[0]) && standsOn(b.track, span.legs[1])) return;
    if (this.#latest.get(key) === span.from || this.#judged.has(key)) return;
    if (this.flaw && this.flaw.time <= span.from || this.#effort.spent) return;
    if (this.#latest.size >= MOST_REMEMBERED) this.#latest.clear();
    this.#latest.set(key, span.from);

    const encounter = findInSpan(pair, span, this.margin, this.#effort.renew());
    if (!encounter) return;
    const judged = !this.#effort.spent && judgeEndContacts(pair, this.problem, this.margin, this.#effort);
    if (judged) this.#judged.add(key);
    if (Array.isArray(judged)) this.contacts.push(...judged);
    else this.flaw = earliest([this.flaw, judged || encounterFlaw(pair, encounter, this.margin)]);
  }
}

/** The earliest flaw found of two bodies that fail to keep `margin`, or else the pairs that are too near at an end. */
export function proveApart(problem: Problem, tracks: Track[], margin: number): Flaw | TimedContact[] {
  const robots = problem.robots.map(({ shape }, index) => new Body(index, shape, tracks[index]));
  const obstacles = fixedBodies(problem, tracks[0].times.at(-1)!);
  const fixed = new BoxTree<FixedBody>().rebuild(obstacles), moving = new BoxTree<Stretch>();
  const proofs = new PairProofs(problem, margin);
  for (const { stretches, reached } of stretchBatches(robots, obstacles.length, margin)) {
    moving.rebuild(stretches).visitOwnOverlaps((a, b) => proofs.proveRobots(a, b));
    moving.visitOverlaps(fixed, ({ body, first, last, carried }, obstacle) => {
      if (!carried) proofs.proveObstacle([body, obstacle.body], first, last);
    });
    if (proofs.flaw && proofs.flaw.time <= reached) break;
  }
  return proofs.flaw ?? proofs.contacts;
}
