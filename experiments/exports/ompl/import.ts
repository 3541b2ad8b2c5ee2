import { contentHash } from "../../campaigns/ids.ts";
import type { Cell, ImportedRuns, ModelInfo, Run } from "../../records.ts";
import { MAX_LENGTH_POINTS, type RunFigures } from "../../../planner/model/result.ts";
import { thin } from "../../statistics/mod.ts";
import { isSolved, type LoggedExperiment, type LoggedPlanner, type Measurements } from "./parse.ts";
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

function readFigures(
  values: Measurements,
  progress: Measurements[],
  statuses: string[],
): RunFigures & { error?: string } {
  const status = statuses[values.get("status") ?? -1];
  const solved = isSolved(values, statuses);
  const time = values.get("time") ?? 0;
  const history = solved ? readImprovements(progress, time) : [];
  const rawLength = solved ? values.get("solution length") ?? null : null;
  const failed = !solved && status !== undefined && /crash|abort|invalid|unrecognized/i.test(status);
  const count = (name: string): number => Math.max(0, Math.round(values.get(name) ?? 0));
  return {
    solved,
    stop: solved ? "solved" : failed ? "error" : "time-limit",
    ...failed ? { error: status } : {},
    // An optimising planner runs to the limit; its progress shows when it first had a path.
    firstPathSeconds: solved ? Math.min(time, history[0]?.[0] ?? time) : null,
    seconds: values.get("total time") ?? time + (values.get("simplification time") ?? 0),
    iterations: count("iterations"),
    steered: 0,
    nodes: count("graph states"),
    rawLength,
    length: solved ? values.get("simplified solution length") ?? rawLength : null,
    lengthOverTime: history,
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

/** How many of the paths that count as solved the log itself found to be in collision or otherwise invalid. */
export function countIncorrect({ planners, statuses }: LoggedExperiment): number {
  const solved = planners.flatMap(({ runs }) => runs).filter((run) => isSolved(run, statuses));
  return solved.filter((run) => run.get("correct solution") === 0).length;
}
