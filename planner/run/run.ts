import { pathOf } from "../geometry/trajectory.ts";
import { interruptibly } from "../kernels/mod.ts";
import { InputError } from "../model/input_error.ts";
import type { Path } from "../model/problem.ts";
import { PLANNER_REVISION, type PlanProgress, type PlanResult, type StopReason } from "../model/result.ts";
import { Improver } from "../optimisers/mod.ts";
import { autoTurns, firstCandidate } from "../planners/auto.ts";
import { Budget, type Solution } from "../planners/budget.ts";
import { Search } from "../planners/search.ts";
import { parseAlgorithm } from "../planners/mod.ts";
import { type Algorithm, type Query, settingsFor } from "../planners/planner.ts";
import { Clock } from "../timing/clock.ts";
import type { RunControl } from "../timing/control.ts";
import type { Work } from "../timing/work.ts";

export interface RunOptions {
  control?: RunControl;
  keepTrees?: boolean;
  /** Called when the search has ended with a path, before the shortening. */
  onSolved?: () => void;
}

/** Work that pauses about every 20 ms to give its progress. */
type Paced<Result> = Generator<PlanProgress, Result, void>;

/** The one driver. Everything from the departures on is on its clock, and ends at its limits or when cancelled. */
export function runQuery(query: Query, options: RunOptions): Paced<PlanResult> {
  return new Run(query, options).toEnd();
}

class Run {
  readonly #query: Query;
  /** Undefined for `auto`. */
  readonly #named?: Algorithm;
  #clock!: Clock;
  /** That of the planner whose turn it is. */
  #budget?: Budget;
  #improver?: Improver;

  constructor(query: Query, private options: RunOptions) {
    const { fleet, settings } = this.#query = query;
    const named = this.#named = settings.algorithm === "auto"
      ? undefined
      : parseAlgorithm(settings.algorithm);
    const unfit = named?.planner.refusal?.(query);
    const refusal = unfit
      ? `algorithm: ${settings.algorithm} ${unfit}`
      : fleet.refusal(named ? settingsFor(named, settings) : settings);
    if (refusal) throw new InputError(refusal);
  }

  *toEnd(): Paced<PlanResult> {
    const { fleet, settings } = this.#query, clock = this.#clock = new Clock(this.options.control);
    clock.deadline = settings.timeLimit;
    yield* this.#pace(this.#search());
    // A run that ends during its departures still names a planner.
    const budget = this.#budget ??
      new Budget(
        settingsFor(this.#named ?? firstCandidate(this.#query), settings),
        { start: [], goal: [] },
        clock,
      );
    const stop = budget.stop ?? (clock.cancelled ? "cancelled" : "time-limit");
    if (!budget.best) return this.#result(budget, stop);

    this.options.onSolved?.();
    let solution = budget.best;
    if ((settings.shortenAttempts ?? settings.shorten) > 0 && solution.length > 0) {
      const improver = this.#improver = new Improver({ fleet, settings: budget.settings }, budget);
      yield* this.#pace(improver.improve());
      // What was found is judged and written out even when the time is up.
      yield* this.#pace(improver.judge(), false);
      solution = improver.best;
    }
    return this.#result(budget, stop, solution, yield* this.#pace(pathOf(solution.trajectory), false));
  }

  *#search(): Work {
    const query = this.#query, ends = yield* query.fleet.findEnds(), searches = new Map<Algorithm, Search>();
    const turns = this.#named ? [{ algorithm: this.#named, iterations: undefined }] : autoTurns(query, ends);
    try {
      for (const { algorithm, iterations } of turns) {
        const search = searches.get(algorithm) ??
          new Search(algorithm, query, ends, this.#clock, this.options.keepTrees);
        searches.set(algorithm, search);
        this.#budget = search.budget;
        yield* search.advance(iterations);
        // With `until: limit`, the first to find a path goes on alone.
        if (search.budget.best && !search.budget.stop) yield* search.advance();
        if (search.budget.stop) return;
      }
    } finally {
      for (const search of searches.values()) search[Symbol.dispose]();
    }
  }

  /** Does the work, and reports between slices. If it `heedsLimits`, it is abandoned when the clock is over. */
  *#pace<Result>(work: Work<Result>, heedsLimits = true): Paced<Result | undefined> {
    const clock = this.#clock, step = (): IteratorResult<void, Result> => work.next();
    try {
      for (clock.read(); !(heedsLimits && clock.isOver); clock.read()) {
        if (clock.sliceOver) {
          yield this.#progress();
          clock.resume();
          continue;
        }
        clock.renewRation();
        const { done, value } = interruptibly(clock.stopsProof, step);
        if (done) return value;
      }
    } finally {
      work.return(undefined as Result);
    }
  }

  #progress(): PlanProgress {
    const { iterations = 0, nodes = 0, best, history } = this.#budget ?? {}, improver = this.#improver;
    const length = best ? history!.length - best.length + (improver ?? best).length : null;
    const { seconds } = this.#clock;
    return { phase: improver ? "shorten" : "search", seconds, iterations, nodes, length };
  }

  #result(budget: Budget, stop: StopReason, solution?: Solution, found?: Path): PlanResult {
    const { settings, history, iterations, steered, nodes, stragglers, ends } = budget,
      { fleet } = this.#query;
    const { path = found ?? [], contacts = [], added = 0 } = found && ends.join?.(found, settings) || {};
    const result: PlanResult = {
      format: 1,
      settings,
      revision: PLANNER_REVISION,
      solved: solution !== undefined,
      stop,
      firstPathSeconds: history.points[0]?.[0] ?? null,
      seconds: this.#clock.read(),
      iterations,
      steered,
      nodes,
      rawLength: solution ? history.length : null,
      // With `coordination`, lengths are those of its own space, which departures are no part of.
      length: solution ? solution.length + (settings.coordination ? 0 : added) : null,
      lengthOverTime: history.points,
      path,
    };
    if (solution?.by && solution.by !== settings.algorithm) result.pathBy = solution.by;
    if (contacts.length > 0) result.contacts = contacts;
    if (!solution && stragglers) result.stragglers = stragglers;
    if (this.options.keepTrees) result.trees = budget.trees ?? [];
    return Object.assign(result, fleet.describe(result, budget.nearest ?? fleet.start));
  }
}
