import type { Problem } from "../planner/model/problem.ts";
import type { PlanResult } from "../planner/model/result.ts";

/** The text of a problem file, with a line for each robot, obstacle and tether. */
export function formatProblem(problem: Problem): string {
  return [...recordPieces(problem, ["robots", "obstacles", "tethers"])].join("");
}

/** The text of a result file, with a line for each waypoint, tree, straggler and contact. */
export function formatResult(result: PlanResult): string {
  return [...resultPieces(result)].join("");
}

/** As {@link formatResult}, a line at a time: a large fleet's text is bigger than all else that a run holds. */
export function resultPieces(result: PlanResult): Iterable<string> {
  return recordPieces(result, ["path", "trees", "stragglers", "contacts"]);
}

function* recordPieces(record: object, longLists: string[]): Generator<string> {
  const fields = Object.entries(record).filter(([, value]) => value !== undefined);
  for (const [index, [key, value]] of fields.entries()) {
    yield `${index === 0 ? "{" : ","}\n  ${JSON.stringify(key)}: `;
    if (!longLists.includes(key) || value.length === 0) {
      yield JSON.stringify(value);
      continue;
    }
    for (const [at, entry] of value.entries()) yield `${at === 0 ? "[" : ","}\n    ${JSON.stringify(entry)}`;
    yield "\n  ]";
  }
  yield "\n}\n";
}
