import { InputError } from "../../../planner/model/input_error.ts";
import { quote } from "../../../files/file_error.ts";
import { parseDecimal } from "../../../files/text.ts";
import { LineReader } from "./lines.ts";

/** Measurements by their names in lower case, words apart. One that is empty, NaN or infinite is left out. */
export type Measurements = Map<string, number>;

export interface LoggedPlanner {
  name: string;
  parameters: Record<string, string>;
  runs: Measurements[];
  /** For each run, what was sampled while it ran. */
  progress: Measurements[][];
}

export interface LoggedExperiment {
  library: string;
  version: string;
  name: string;
  parameters: Record<string, string>;
  host: string;
  cpu: string;
  timeLimit: number;
  /** The planner statuses, by the number that a run gives. */
  statuses: string[];
  planners: LoggedPlanner[];
}

/** The experiments of an OMPL benchmark log: one, or several where logs were joined end to end. */
export function parseOmplLog(text: string, label: string): LoggedExperiment[] {
  if (!/^\s*(\S+ version.*\s+)?Experiment /.test(text.slice(0, 1000))) {
    throw new InputError(`${label}: neither an OMPL benchmark log nor a campaign exported as jsonl`);
  }
  const reader = new LineReader(text, label);
  const experiments = [];
  while (reader.peek() !== undefined) {
    const header = readHeader(reader);
    experiments.push({
      ...header,
      planners: reader.list("planners", (name) => readPlanner(name, header.statuses, reader)),
    });
  }
  return experiments;
}

/** Which header lines a log has depends on the OMPL version that wrote it, so each is known by its form. */
function readHeader(reader: LineReader): Omit<LoggedExperiment, "planners"> {
  const lines: string[] = [];
  let parameters = {};
  let cpu = "unknown";
  while (!/^\d+ planners?$/.test(reader.peek() ?? "")) {
    if (/^\d+ experiment properties$/.test(reader.peek() ?? "")) {
      const typed = reader.list("experiment properties", (line) => readParameter(line, reader));
      parameters = Object.fromEntries(typed.map(([name, value]) => [name.replace(/ \S+$/, ""), value]));
      continue;
    }
    let line = reader.next('"N planners"');
    if (!line.startsWith("<<<|")) lines.push(line);
    else {
      while (!(line = reader.next('"|>>>"')).endsWith("|>>>")) {
        cpu = /^(?:model name\s*|machdep\.cpu\.brand_string):\s*(.+)/i.exec(line)?.[1] ?? cpu;
      }
    }
  }
  const find = (pattern: RegExp): string | undefined =>
    lines.find((l) => pattern.test(l))?.match(pattern)?.[1];
  const name = find(/^Experiment (.+)/);
  const timeLimit = parseDecimal(find(/^(\S+) seconds per run$/) ?? "") ?? 0;
  if (!name) throw reader.error('the header has no "Experiment NAME"');
  if (timeLimit <= 0) throw reader.error('the header has no "T seconds per run" with T a positive number');
  return {
    library: find(/^(\S+) version\b/) ?? "OMPL",
    version: find(/^\S+ version (.+)/) ?? "",
    name,
    parameters,
    host: find(/^Running on (.+)/) ?? "unknown",
    cpu,
    timeLimit,
    statuses: find(/^status\|(.+)/)?.split("|") ?? [],
  };
}

function readParameter(line: string, reader: LineReader): [string, string] {
  const at = line.indexOf("=");
  if (at < 1) throw reader.error(`expected "NAME = VALUE", got ${quote(line)}`);
  return [line.slice(0, at).trim(), line.slice(at + 1).trim()];
}

/** Whether the planner said that it had reached the goal. An approximate solution stops short of it. */
export function claimsSolution(run: Measurements, statuses: string[]): boolean {
  const status = statuses[run.get("status") ?? -1];
  // Our own logs give an invalid path as exact, incorrect and not solved.
  const exact = status === "Exact solution" && (!run.has("solved") || run.get("correct solution") === 0);
  return (!!run.get("solved") || exact) && !run.get("approximate solution") &&
    status !== "Approximate solution";
}

function readPlanner(name: string, statuses: string[], reader: LineReader): LoggedPlanner {
  if (name === "") throw reader.error("expected a planner's name");
  const parameters = Object.fromEntries(
    reader.list("common properties", (line) => readParameter(line, reader)),
  );
  const columns = reader.list("properties for each run", readColumn);
  const runs = reader.list("runs", (line) => readValues(line, ";", columns, reader));
  if (runs.some((run) => claimsSolution(run, statuses) && !run.has("time"))) {
    throw reader.error(`${quote(name)} has a solved run with no time`);
  }
  if (runs.length > 0 && !columns.some((column) => ["solved", "status"].includes(column.name))) {
    throw reader.error(`${quote(name)} records neither solved nor status`);
  }
  let progress: Measurements[][] = [];
  reader.skipBlankLines();
  if (reader.peek() !== "." && reader.peek() !== undefined) {
    const sampled = reader.list("progress properties", readColumn);
    progress = reader.list(
      "runs",
      (line) => line.split(";").filter(Boolean).map((sample) => readValues(sample, ",", sampled, reader)),
    );
    reader.skipBlankLines();
  }
  if (reader.next('"."') !== ".") throw reader.error(`expected "." to end ${quote(name)}`);
  reader.skipBlankLines();
  return { name, parameters, runs, progress };
}

interface Column {
  name: string;
  numeric: boolean;
}

/** Planners spell types as they please, such as DOUBLE for REAL, so what we use is known by its name. */
const ALWAYS_NUMERIC = new RegExp(
  "^((total |simplification |cpu )?time|(simplified )?(solution length|correct solution( strict)?)|best cost|" +
    "solved|status|approximate solution|iterations|graph states|makespan|flowtime)$",
);

function readColumn(line: string): Column {
  const words = line.toLowerCase().split(/[\s_]+/);
  const name = words.slice(0, -1).join(" ");
  return { name, numeric: ALWAYS_NUMERIC.test(name) || /^(real|integer|boolean|enum)$/.test(words.at(-1)!) };
}

const NEVER_NEGATIVE =
  /^((total |simplification |cpu )?time|(simplified )?solution length|makespan|flowtime)$/;
const TRUTH = new Map([["true", 1], ["false", 0]]);

/** Every value ends with the separator. */
function readValues(line: string, separator: string, columns: Column[], reader: LineReader): Measurements {
  const fields = line.split(separator).slice(0, -1).map((field) => field.trim().toLowerCase());
  if (fields.length !== columns.length) {
    throw reader.error(
      `expected ${columns.length} values, each ended by "${separator}", got ${fields.length}`,
    );
  }
  const values: Measurements = new Map();
  columns.forEach(({ name, numeric }, index) => {
    if (!numeric || /^(|[+-]?(nan|inf(inity)?))$/.test(fields[index])) return;
    const value = parseDecimal(fields[index]) ?? TRUTH.get(fields[index]);
    if (value === undefined) throw reader.error(`${name}: expected a number, got ${quote(fields[index])}`);
    if (value < 0 && NEVER_NEGATIVE.test(name)) {
      throw reader.error(`${name}: expected at least 0, got ${value}`);
    }
    values.set(name, value);
  });
  return values;
}
