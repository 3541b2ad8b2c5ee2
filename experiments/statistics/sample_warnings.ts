import { PLANNER_REVISION } from "../../planner/model/result.ts";
import { type Cell, isBuiltIn, isStale, LEAST_JUDGED_SECONDS, type Run, wasStarved } from "../records.ts";
import { MIN_RUNS_FOR_INTERVAL } from "./estimates.ts";
import { formatCount, plural } from "./format.ts";
import type { Summary } from "./summary.ts";

/** A few starved runs move neither a median nor its interval much. */
const MOST_STARVED_SHARE = 0.1;

/** An outside planner's unsolved run may have hung, which says nothing of the machine. */
function showsLoad(cell: Cell, { seconds, cpuSeconds, solved }: Run): boolean {
  return cpuSeconds !== undefined && seconds >= LEAST_JUDGED_SECONDS && (solved || isBuiltIn(cell));
}

function loadWarnings(cell: Cell, runs: readonly Run[]): string[] {
  const judged = runs.filter((run) => showsLoad(cell, run));
  const starved = judged.filter(wasStarved);
  if (starved.length <= MOST_STARVED_SHARE * judged.length) return [];
  const cause = isBuiltIn(cell) ? "timed on a loaded machine" : "waited, or was timed on a loaded machine";
  return [`${cause} (its CPU time fell well short of the clock's)`];
}

/** False for a command or one of OMPL's planners, whose results do not depend on our revision. */
export function hasRevision({ outside }: Cell): boolean {
  return !outside || outside.kind === "module";
}

function staleWarnings(cell: Cell, revisions: string[]): string[] {
  const older = revisions.filter((revision) => isStale(cell, { revision }));
  if (older.length === 0) return [];
  return [
    `has stale results, of an older planner revision (${older.join(", ")}; this is ${PLANNER_REVISION}), ` +
    "which sweep --rerun-stale runs again",
  ];
}

function pathWarnings({ pathsBy: [first, ...rest], runs }: Pick<Summary, "pathsBy" | "runs">): string[] {
  if (!first) return [];
  const others = rest.map(([planner, count]) => `, and in ${formatCount(count)} it is ${planner}'s`);
  return [
    `in ${formatCount(first[1])} of ${plural(runs, "run")} the path is ${first[0]}'s${others.join("")}`,
  ];
}

/** What is wrong with one run, whatever the others. */
export function runWarnings(cell: Cell, run: Run): string[] {
  return [
    ...run.pathBy ? [`the path is ${run.pathBy}'s`] : [],
    ...staleWarnings(cell, [run.revision]),
    ...loadWarnings(cell, [run]),
  ];
}

/** `whole` are the runs that did not break off. */
export function sampleWarnings(
  cell: Cell,
  figures: Omit<Summary, "warnings">,
  whole: readonly Run[],
): string[] {
  const { runs, errors, cpus, revisions } = figures;
  return [
    ...pathWarnings(figures),
    runs > 0 && runs < MIN_RUNS_FOR_INTERVAL &&
    `too few runs for an interval of the median, which needs ${MIN_RUNS_FOR_INTERVAL}`,
    errors > 0 && `${errors} of ${runs} runs ended in an error, counted as unsolved`,
    cpus.length > 1 && `mixes CPUs: ${cpus.join("; ")}`,
    revisions.length > 1 && hasRevision(cell) && `mixes planner revisions: ${revisions.join(", ")}`,
    ...staleWarnings(cell, revisions),
    ...loadWarnings(cell, whole),
  ].filter((warning) => warning !== false);
}
