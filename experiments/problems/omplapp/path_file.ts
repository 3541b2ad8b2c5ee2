import { InputError } from "../../../planner/input_error.ts";
import type { Path, Problem } from "../../../planner/problem.ts";
import { quote } from "../../files/file_error.ts";
import { parseDecimal } from "../../files/text.ts";
import { checkPose, POSE_FIELDS } from "../pose.ts";

/** OMPL's matrix form: a waypoint a line, with the robots' poses side by side. */
export function formatPathFile(path: Path): string {
  return path.map((waypoint) => `${waypoint.flat().join(" ")}\n`).join("");
}

export function parsePathFile(text: string, label: string, { space, robots }: Problem): Path {
  const fields = POSE_FIELDS[space];
  const path: Path = [];
  text.split("\n").forEach((line, index) => {
    const place = `${label}: line ${index + 1}`;
    const numbers = line.replace(/#.*/, "").match(/\S+/g)?.map((word) => readNumber(word, place));
    if (!numbers) return;
    if (numbers.length !== fields.length * robots.length) {
      const each = robots.length > 1 ? ` for each of ${robots.length} robots` : "";
      throw new InputError(`${place}: expected ${fields.join(" ")}${each}, got ${numbers.length} numbers`);
    }
    path.push(robots.map(() => checkPose(numbers.splice(0, fields.length), place, space)));
  });
  if (path.length === 0) throw new InputError(`${label}: holds no waypoints`);
  return path;
}

function readNumber(word: string, place: string): number {
  const number = parseDecimal(word);
  if (number !== undefined) return number;
  const hint = /[,;]/.test(word) ? "; use a decimal point, and spaces between numbers" : "";
  throw new InputError(`${place}: expected a number, got ${quote(word)}${hint}`);
}
