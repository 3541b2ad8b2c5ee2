import { CELL_SETTING_NAMES, SETTINGS } from "../../../planner/model/settings.ts";
import type { Run } from "../../records.ts";
import { type Contender, type Group, improvements, metricOf } from "../../statistics/mod.ts";
import type { ExportedFile } from "../files.ts";
import { settingFields } from "../setting_columns.ts";

/** OMPL's planner statuses, in the order that its databases number them. */
const STATUSES = [
  ...["Unknown status", "Invalid start", "Invalid goal", "Unrecognized goal type"],
  ...["Timeout", "Approximate solution", "Exact solution", "Crash"],
];

type Property = [declaration: string, read: (run: Run) => number | null | undefined];

function statusOf({ solved, stop }: Run): string {
  if (solved || stop === "invalid-path") return "Exact solution";
  return stop === "error" || stop === "crashed" ? "Crash" : "Timeout";
}

/** Under OMPL's names where it has one. `time` is what OMPL measures of a planner that stops at a first path. */
const PROPERTIES: Property[] = [
  ["time REAL", (run) => run.firstPathSeconds ?? run.seconds],
  ["solved BOOLEAN", (run) => Number(run.solved)],
  ["status ENUM", (run) => STATUSES.indexOf(statusOf(run))],
  ["solution length REAL", (run) => run.rawLength],
  ["simplified solution length REAL", (run) => run.length],
  ["graph states INTEGER", (run) => run.nodes],
  ["iterations INTEGER", (run) => run.iterations],
  ["steered INTEGER", (run) => run.steered],
  ["total time REAL", (run) => run.seconds],
  ["run seed INTEGER", (run) => run.seed],
];

/** As in OMPL's own logs, a planner has these only if one of its runs does. */
const OPTIONAL_PROPERTIES: Property[] = [
  ["makespan REAL", (run) => run.makespan],
  ["flowtime REAL", (run) => run.flowtime],
  ["cpu time REAL", (run) => run.cpuSeconds],
];
const CORRECT: Property = [
  "correct solution BOOLEAN",
  (run) => run.solved ? 1 : run.stop === "invalid-path" ? 0 : null,
];

/** OMPL's reader makes a column of each, and SQL's names know neither case nor punctuation. */
function metricProperties(runs: Run[]): Property[] {
  const names = new Set(runs.flatMap(({ metrics = {} }) => Object.keys(metrics)));
  const byColumn = new Map([...names].map((name) => [name.toLowerCase().replace(/\W/g, "_"), name]));
  return [...byColumn].map(([column, name]) => [`metric ${column} REAL`, (run) => metricOf(run, name)]);
}

/** A name as one word: OMPL's reader keeps only the last word of a line, and it names a file too. */
export function experimentName(modelName: string): string {
  const word = modelName.normalize("NFC").replace(/[^\p{L}\p{N}_.+-]+/gu, "_").replace(/^[.-]/, "_");
  return [...word].slice(0, 60).join("");
}

/** A benchmark log for each model that has runs, in the form that `ompl_benchmark_statistics` reads. */
export function omplLogs(campaignName: string, groups: readonly Group[], date: Date): ExportedFile[] {
  const taken = new Set<string>();
  return [...Map.groupBy(groups, (group) => group.model.hash)].flatMap(([hash, own]) => {
    const planners = own.flatMap(({ stage, contenders }) =>
      contenders.filter(({ sample }) => sample.summary.runs > 0).map((contender) => ({
        ...contender,
        label: contender.label + (stage === own[0].stage ? "" : ` (${stage})`),
      }))
    );
    if (planners.length === 0) return [];
    let name = experimentName(own[0].modelLabel);
    // Some file systems do not tell upper case from lower.
    if (taken.has(name.toLowerCase())) name += `-${hash.slice(0, 8)}`;
    taken.add(name.toLowerCase());
    const setup = [`Campaign: ${campaignName}`, `Model: ${own[0].modelLabel}`, `Model hash: ${hash}`];
    return [{ fileName: `${name}.log`, text: log(name, setup, planners, date) }];
  });
}

function* log(name: string, setup: string[], planners: Contender[], date: Date): Generator<string> {
  const most = (read: (planner: Contender) => number): number =>
    planners.reduce((a, p) => Math.max(a, read(p)), 0);
  const distinct = (
    key: "cpus" | "revisions",
  ): string[] => [...new Set(planners.flatMap((p) => p.sample.summary[key]))];
  const spent = planners.reduce((sum, { sample }) => sample.runs.reduce((a, run) => a + run.seconds, sum), 0);
  yield lines([
    `Harrier version ${distinct("revisions").join("+").replace(/\s/g, "_") || "unknown"}`,
    `Experiment ${name}`,
    "0 experiment properties",
    "Running on harrier",
    `Starting at ${date.toISOString().slice(0, 19).replace("T", " ")}`,
    ...["<<<|", ...setup, "|>>>"],
    ...["<<<|", ...distinct("cpus").map((cpu) => `Model name: ${cpu}`), "|>>>"],
    "0 is the random seed",
    `${most(({ sample }) => sample.summary.timeLimit)} seconds per run`,
    `${most(({ cell }) => cell.settings.memoryLimit ?? SETTINGS.memoryLimit.default)} MB per run`,
    `${most(({ sample }) => sample.summary.runs)} runs per planner`,
    `${spent} seconds spent to collect the data`,
    "1 enum type",
    ["status", ...STATUSES].join("|"),
    `${planners.length} planners`,
  ]);
  for (const planner of planners) yield lines(plannerLines(planner));
}

function plannerLines({ label, cell, sample: { runs } }: Contender): string[] {
  const settings = settingFields(cell, CELL_SETTING_NAMES).map((
    value,
    index,
  ) => [CELL_SETTING_NAMES[index], value]);
  const common = [...settings, ...Object.entries((cell.external ?? cell.outside)?.parameters ?? {})]
    .filter(([, value]) => value !== undefined && value !== null);
  const properties = [
    ...PROPERTIES,
    ...OPTIONAL_PROPERTIES.filter(([, read]) => runs.some((run) => typeof read(run) === "number")),
    ...cell.outside || runs.some(({ stop }) => stop === "invalid-path") ? [CORRECT] : [],
    ...metricProperties(runs),
  ];
  const progress = (run: Run): string => {
    // The database keeps one sample for each time, and the last is the best.
    return [...new Map(improvements(run))].map(([seconds, length]) => `${seconds},${length},;`).join("");
  };
  return [
    label,
    `${common.length} common properties`,
    ...common.map((pair) => pair.join(" = ")),
    `${properties.length} properties for each run`,
    ...properties.map(([declaration]) => declaration),
    `${runs.length} runs`,
    ...runs.map((run) => properties.map(([, read]) => `${read(run) ?? ""}; `).join("")),
    ...["2 progress properties for each run", "time REAL", "best cost REAL", `${runs.length} runs`],
    ...runs.map(progress),
    ".",
  ];
}

/** The format is read line by line, so no name may break a line. */
function lines(texts: string[]): string {
  return texts.map((text) => `${text.replace(/\p{Cc}/gu, " ")}\n`).join("");
}
