import type { Problem } from "../planner/model/problem.ts";
import type { PlanResult } from "../planner/model/result.ts";

/** The text of a problem file, with a line for each robot, obstacle and tether. */
export function formatProblem(problem: Problem): string {
  return formatRecord(problem, ["robots", "obstacles", "tethers"]);
}

/** The text of a result file, with a line for each waypoint, tree, straggler and contact. */
export function formatResult(result: PlanResult): string {
  return formatRecord(result, ["path", "trees", "stragglers", "contacts"]);
}

function formatRecord(record: object, longLists: string[]): string {
  const fields = Object.entries(record).filter(([, value]) => value !== undefined).map(([key, value]) => {
    const text = longLists.includes(key) && value.length > 0
      ? `[\n${value.map((entry: unknown) => `    ${JSON.stringify(entry)}`).join(",\n")}\n  ]`
      : JSON.stringify(value);
    return `  ${JSON.stringify(key)}: ${text}`;
  });
  return `{\n${fields.join(",\n")}\n}\n`;
}
