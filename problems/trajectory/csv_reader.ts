import { visitCsvRows } from "../../files/csv.ts";
import { quote } from "../../files/file_error.ts";
import { rowError } from "../../files/rows.ts";
import { parseDecimal } from "../../files/text.ts";
import { InputError } from "../../planner/model/input_error.ts";
import type { Pose, Problem, SpaceName } from "../../planner/model/problem.ts";
import { nameBody } from "../../planner/model/wording.ts";
import { samePose, type Track } from "../../planner/model/trajectory.ts";
import { LIMITS } from "../limits.ts";
import { checkPose, POSE_FIELDS } from "../pose.ts";

const ALIASES = new Map([["agent", "robot"], ["time", "t"], ["theta", "angle"], ["yaw", "angle"], [
  "heading",
  "angle",
]]);

/** A title, notes or a spreadsheet's `sep=` line may stand above the header, in at most this many characters. */
const PREAMBLE = 10_000;

interface Row {
  line: number;
  time: number;
  pose: Pose;
}

function columnName(cell: string): string {
  const name = cell.normalize("NFKC").replace(/["#\p{Cf}]/gu, "").trim().toLowerCase();
  return ALIASES.get(name) ?? name;
}

function isHeader(cells: string[]): boolean {
  const names = cells.map(columnName);
  return names.includes("robot") && names.includes("t");
}

/** What separates the columns of a trajectory file. Undefined if the text has no such header. */
export function trajectoryDelimiter(text: string): string | undefined {
  const lines = text.slice(0, PREAMBLE).split("\n");
  return [",", ";", "\t", "|"].find((delimiter) => lines.some((line) => isHeader(line.split(delimiter))));
}

export function trajectoryColumns(space: SpaceName): string[] {
  return ["robot", "t", ...POSE_FIELDS[space]];
}

/** Where each column that we read stands. Others are ignored, unless they hold a part of a pose that would be lost. */
function findColumns(header: string[], space: SpaceName, line: number): number[] {
  const names = header.map(columnName), wanted = trajectoryColumns(space);
  const refuse = (cause: string): InputError =>
    rowError(line, `${cause}; in ${space} the columns are ${wanted.join(", ")}`);
  const foreign = Object.values(POSE_FIELDS).flat().find((name) =>
    names.includes(name) && !wanted.includes(name)
  );
  if (foreign) throw refuse(`the column ${foreign} is of another space`);
  return wanted.map((name) => {
    if (!names.includes(name)) throw refuse(`the column ${name} is missing`);
    if (names.indexOf(name) !== names.lastIndexOf(name)) throw refuse(`the column ${name} is given twice`);
    return names.indexOf(name);
  });
}

/** Spreadsheets that write a decimal comma separate by semicolons, and no coordinate is grouped in thousands. */
function readCell(cell: string | undefined, column: string, delimiter: string, line: number): number {
  const text = (cell ?? "").replace("−", "-");
  const number = parseDecimal(delimiter === ";" ? text.replace(",", ".") : text);
  if (number === undefined) throw rowError(line, `expected a number for ${column}, got ${quote(cell)}`);
  return number;
}

/** The rows of each label in the robot column. */
function readRows(text: string, delimiter: string, space: SpaceName): Map<string, Row[]> {
  const byLabel = new Map<string, Row[]>(), names = trajectoryColumns(space).slice(1);
  let columns: number[] | undefined, width = 0;
  visitCsvRows(text, delimiter, (cells, line) => {
    const label = columns && cells[columns[0]]?.trim() || "";
    if (!columns || !byLabel.has(label) && isHeader(cells)) {
      if (isHeader(cells)) columns = findColumns(cells, space, line), width = cells.length;
      return;
    }
    if (cells.every((cell) => cell.trim() === "") || cells[0].trimStart().startsWith("#")) return;
    if (cells.slice(width).some((cell) => cell.trim() !== "")) {
      throw rowError(
        line,
        `${cells.length} values stand under ${width} columns; is a decimal comma among them?`,
      );
    }
    const [time, ...pose] = names.map((name, at) => readCell(cells[columns![at + 1]], name, delimiter, line));
    if (time < 0) throw rowError(line, `t must be 0 or more, not ${time}`);
    if (pose.some((value) => Math.abs(value) > LIMITS.coordinate)) {
      throw rowError(line, `a coordinate is beyond the limit of ${LIMITS.coordinate}`);
    }
    if (!byLabel.has(label)) byLabel.set(label, []);
    byLabel.get(label)!.push({ line, time, pose: checkPose(pose.slice(), `line ${line}`, space) });
  });
  return byLabel;
}

/** Labels are the robots' numbers, or else, if all of them are names that are given once, their names. */
function rowsOfRobots(byLabel: Map<string, Row[]>, { robots }: Problem): Row[][] {
  const named = Map.groupBy(robots.keys(), (robot) => robots[robot].name);
  const byName = (label: string): number | undefined => {
    // A spreadsheet keeps a name that looks like a formula behind an apostrophe.
    const found = named.get(label.normalize()) ?? named.get(label.normalize().replace(/^'/, ""));
    return found?.length === 1 ? found[0] : undefined;
  };
  const byNumber = (label: string): number | undefined =>
    /^\d+([.,]0+)?$/.test(label) && parseInt(label) < robots.length ? parseInt(label) : undefined;
  const labels = [...byLabel.keys()];
  const robotOf = [byNumber, byName].find((read) => labels.every((label) => read(label) !== undefined));
  if (!robotOf) {
    const label = labels.find((label) => (byNumber(label) ?? byName(label)) === undefined) ??
      labels.find((label) => byNumber(label) === undefined)!;
    const expected = `expected every robot by its number, 0 to ${
      robots.length - 1
    }, or every one by a name of its own`;
    throw rowError(byLabel.get(label)![0].line, `${expected}, got ${quote(label)}`);
  }
  const rows = robots.map((): Row[] => []);
  for (const [label, list] of byLabel) rows[robotOf(label)!] = rows[robotOf(label)!].concat(list);
  return rows;
}

/** Three years: times that all come later are a clock's, such as Unix time, and count from the earliest. */
const CLOCK_STAMP = 1e8;

function trackOf(rows: Row[], robot: string): Track {
  if (rows.length === 0) throw new InputError(`${robot} has no row`);
  rows.sort((a, b) => a.time - b.time);
  if (rows[0].time > 0) rows.unshift({ ...rows[0], time: 0 });
  const distinct = rows.filter(({ line, time, pose }, at) => {
    if (time !== rows[at - 1]?.time) return true;
    if (samePose(pose, rows[at - 1].pose)) return false;
    throw rowError(line, `${robot} has another pose for t = ${time} on line ${rows[at - 1].line}`);
  });
  return { times: distinct.map(({ time }) => time), poses: distinct.map(({ pose }) => pose) };
}

/** A track for each robot, from rows in any order. A robot stands before its first row and after its last. */
export function parseTrajectories(text: string, problem: Problem): Track[] {
  const delimiter = trajectoryDelimiter(text);
  if (delimiter === undefined) {
    throw new InputError(
      `expected a header line with the columns ${trajectoryColumns(problem.space).join(", ")}`,
    );
  }
  const byRobot = rowsOfRobots(readRows(text, delimiter, problem.space), problem), all = byRobot.flat();
  const earliest = all.reduce((least, { time }) => Math.min(least, time), Infinity);
  if (earliest >= CLOCK_STAMP) all.forEach((row) => row.time -= earliest);
  return byRobot.map((rows, robot) => trackOf(rows, nameBody("robot", robot, problem.robots[robot].name)));
}
