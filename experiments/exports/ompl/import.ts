import { contentHash } from "../../campaigns/ids.ts";
import type { Cell, ImportedRuns, ModelInfo, Run, TaskFigures } from "../../records.ts";
import { MAX_LENGTH_POINTS } from "../../../planner/model/result.ts";
import { thin } from "../../statistics/mod.ts";
import { claimsSolution, type LoggedExperiment, type LoggedPlanner, type Measurements } from "./parse.ts";
import { experimentName } from "./write.ts";

/** Some planners report "no path yet" as the largest double. */
const NO_COST = 1e300;

/** The stored model that a name stands for, in its own spelling or in a log's. */
export function findModel(name: string, models: readonly ModelInfo[]): ModelInfo | undefined {
  const key = (text: string): string => experimentName(text).toLowerCase();
  return models.find((model) => model.name === name) ?? models.find((model) => key(model.name) === key(name));
}

/** A log's runs as runs of `model`, or else of a model that has only the experiment's name. */
export function convertExperiment(experiment: LoggedExperiment, model?: ModelInfo): ImportedRuns {
  const { library, version, name, host, cpu, timeLimit, statuses } = experiment;
  const info = model ?? { name, hash: contentHash(name) };
  const cells = new Map<string, Cell>();
  const runs: Run[] = [];
  experiment.planners.forEach((planner, position) => {
    // Our own logs give each planner's limit, as they may differ.
    const { timeLimit: ownLimit, ...parameters } = { ...experiment.parameters, ...planner.parameters };
    const settings = {
      algorithm: planner.name.replace(/^geometric_(?=.)/, ""),
      timeLimit: Number(ownLimit) > 0 ? Number(ownLimit) : timeLimit,
    };
    const external = { library, parameters };
    const cell = {
      id: contentHash([info.hash, settings, external]),
      modelHash: info.hash,
      settings,
      external,
    };
    cells.set(cell.id, cell);
    const first = firstSeed(planner, position);
    planner.runs.forEach((values, index) => {
      const figures = readFigures(values, planner.progress[index] ?? [], statuses);
      runs.push({
        ...figures,
        cellId: cell.id,
        seed: first + index,
        worker: host,
        cpu,
        revision: `${library} ${version}`.trim(),
      });
    });
  });
  return { models: [info], cells: [...cells.values()], runs };
}

/**
 * A log has no seed for each run, so runs are numbered from a hash of their measurements: a second log adds
 * to a planner's runs, and the same log again adds nothing.
 */
function firstSeed({ runs }: LoggedPlanner, position: number): number {
  return parseInt(contentHash([position, runs.map((run) => [...run])]).slice(0, 11), 16);
}

/** OMPL writes all of these as "Unknown status", so only their numbers tell them apart. */
const UNNAMED_STATUSES = new Map<number, Ending>([
  [0, { stop: "error", error: "Unknown status: the planner threw an exception, or set no status" }],
  [8, { stop: "error", error: "Unknown status: the planner aborted" }],
  [9, { stop: "no-way", error: "Unknown status: the planner found the problem infeasible" }],
]);

type Ending = Pick<TaskFigures, "stop" | "error">;

function readEnding(values: Measurements, statuses: string[]): Ending {
  if (claimsSolution(values, statuses)) {
    if (values.get("correct solution") !== 0) return { stop: "solved" };
    return { stop: "invalid-path", error: "The log marks this path as incorrect." };
  }
  const number = values.get("status") ?? -1;
  const status = statuses[number] ?? "";
  if (/unknown/i.test(status)) return UNNAMED_STATUSES.get(number) ?? { stop: "error", error: status };
  if (/infeasible/i.test(status)) return { stop: "no-way", error: status };
  return /crash|abort|invalid|unrecognized/i.test(status)
    ? { stop: "error", error: status }
    : { stop: "time-limit" };
}

function readFigures(values: Measurements, progress: Measurements[], statuses: string[]): TaskFigures {
  const ending = readEnding(values, statuses);
  const solved = ending.stop === "solved";
  const time = values.get("time") ?? 0;
  const history = solved ? readImprovements(progress, time) : [];
  const ofPath = (name: string): number | undefined => solved ? values.get(name) : undefined;
  const rawLength = ofPath("solution length") ?? null;
  const spoiled = values.get("simplified correct solution") === 0;
  const count = (name: string): number => Math.max(0, Math.round(values.get(name) ?? 0));
  const optional = {
    makespan: ofPath("makespan"),
    flowtime: ofPath("flowtime"),
    cpuSeconds: values.get("cpu time"),
  };
  return {
    solved,
    ...ending,
    // An optimising planner runs to the limit; its progress shows when it first had a path.
    firstPathSeconds: solved ? Math.min(time, history[0]?.[0] ?? time) : null,
    seconds: values.get("total time") ?? time + (values.get("simplification time") ?? 0),
    iterations: count("iterations"),
    steered: 0,
    nodes: count("graph states"),
    rawLength,
    length: spoiled ? rawLength : ofPath("simplified solution length") ?? rawLength,
    lengthOverTime: history,
    ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value !== undefined)),
  };
}

function readImprovements(progress: Measurements[], end: number): [number, number][] {
  const history: [number, number][] = [];
  for (const sample of progress) {
    const cost = sample.get("best cost") ?? Infinity;
    if (cost >= 0 && cost < (history.at(-1)?.[1] ?? NO_COST)) history.push([sample.get("time") ?? end, cost]);
  }
  return thin(history, MAX_LENGTH_POINTS);
}

/** How many paths the log found incorrect, and how many more only when it checked four times as finely. */
export function countIncorrect(
  { planners, statuses }: LoggedExperiment,
): { plainly: number; strictly: number } {
  const claimed = planners.flatMap(({ runs }) => runs).filter((run) => claimsSolution(run, statuses));
  const passed = claimed.filter((run) => run.get("correct solution") !== 0);
  return {
    plainly: claimed.length - passed.length,
    strictly: passed.filter((run) => run.get("correct solution strict") === 0).length,
  };
}
