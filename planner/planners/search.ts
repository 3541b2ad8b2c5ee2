import type { Ends } from "../bodies/fleet.ts";
import { Budget } from "./budget.ts";
import { type Algorithm, type Query, settingsFor } from "./planner.ts";
import type { Clock } from "../timing/clock.ts";
import type { Work } from "../timing/work.ts";

/** One planner's search, which can be taken up again where its last turn ended. */
export class Search {
  readonly budget: Budget;
  readonly #work: Work<never>;

  constructor(
    algorithm: Algorithm,
    { fleet, settings }: Query,
    ends: Ends,
    clock: Clock,
    keepsTrees?: boolean,
  ) {
    const budget = this.budget = new Budget(settingsFor(algorithm, settings), ends, clock, keepsTrees);
    this.#work = algorithm.planner.search({ fleet, settings: budget.settings }, ends, budget, algorithm);
  }

  /** Goes on until it stops, or its turn is over. */
  *advance(turn: Budget["turn"] = () => Infinity): Work {
    const { budget } = this;
    budget.turn = turn;
    budget.isTurnOver = false;
    for (this.#work.next(); !budget.stop && !budget.isTurnOver; this.#work.next()) yield;
  }

  [Symbol.dispose](): void {
    this.#work.return(undefined as never);
  }
}
