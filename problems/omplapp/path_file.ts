import { InputError } from "../../planner/model/input_error.ts";
import type { Path, Problem } from "../../planner/model/problem.ts";
import { readNumber, rowError, rows } from "../../files/rows.ts";
import { checkPose, POSE_FIELDS } from "../pose.ts";

/** OMPL's matrix form: a waypoint a line, with the robots' poses side by side. */
export function formatPathFile(path: Path): string {
  return path.map((waypoint) => `${waypoint.flat().join(" ")}\n`).join("");
}

export function parsePathFile(text: string, { space, robots }: Problem): Path {
  const fields = POSE_FIELDS[space];
  const path = Array.from(rows(text), ({ line, words }) => {
    const numbers = words.map((word) => readNumber(word, line));
    if (numbers.length !== fields.length * robots.length) {
      const each = robots.length > 1 ? ` for each of ${robots.length} robots` : "";
      throw rowError(line, `expected ${fields.join(" ")}${each}, got ${numbers.length} numbers`);
    }
    return robots.map(() => checkPose(numbers.splice(0, fields.length), `line ${line}`, space));
  });
  if (path.length === 0) throw new InputError("holds no waypoints");
  return path;
}
