import type { CampaignProgress, CampaignView } from "../../coordinator/store/view.ts";
import { contentHash, makeCell } from "../../experiments/campaigns/ids.ts";
import type { Cell, ModelInfo, ParameterValue, Run, Stage, TaskBlock } from "../../experiments/records.ts";
import { PLANNER_REVISION } from "../../planner/model/result.ts";
import type { Settings } from "../../planner/model/settings.ts";

/** A campaign whose results a test chooses. */
export class MemoryCampaign implements CampaignView {
  name = "test";
  live: Partial<CampaignProgress> = {};
  /** The cells whose runs were read, in order. */
  reads: string[] = [];
  #models = new Map<string, ModelInfo>();
  #cells = new Map<string, Cell>();
  #blocks: TaskBlock[] = [];
  #runs = new Map<string, Run[]>();
  #version = 0;

  addModel(name: string, { robots = 2, ...rest }: Partial<ModelInfo> & { robots?: number } = {}) {
    const bounds = { min: [0, 0], max: [1, 1] };
    const problem = {
      source: name,
      builtIn: !rest.family,
      space: "r2" as const,
      robots,
      bounds,
      startGoalDistance: 1,
    };
    this.#models.set(name, { name, hash: name, problem, ...rest });
    return name;
  }

  /** With `parameters`, it is an outside planner's. */
  addCell(
    model: string,
    settings: Partial<Settings> & { algorithm: string },
    {
      seeds = 10,
      stage = "grid" as Stage,
      firstSeed = 1,
      parameters = undefined as Record<string, ParameterValue> | undefined,
      hash = "0123456789abcdef",
    } = {},
  ) {
    if (!this.#models.has(model)) this.addModel(model);
    const outside = parameters && { kind: "command" as const, hash, source: "python3 lab.py", parameters };
    const cell = outside
      ? { id: contentHash([model, settings, outside]), modelHash: model, settings, outside }
      : makeCell(model, settings);
    this.#cells.set(cell.id, cell);
    this.#blocks.push({ cell, stage, firstSeed, seeds });
    this.#version++;
    return cell;
  }

  addExternalCell(model: string, algorithm: string) {
    const external = { library: "OMPL", parameters: {} };
    const cell = { id: `external-${this.#cells.size}`, modelHash: model, settings: { algorithm }, external };
    this.#cells.set(cell.id, cell);
    return cell;
  }

  /** A run for each time, on the next seeds. Null is a run that timed out after 60 s. */
  addRuns(cell: Cell, times: (number | null)[], overrides: Partial<Run> = {}) {
    const runs = this.#runs.get(cell.id) ?? [];
    const firstSeed = this.#blocks.find((block) => block.cell === cell)?.firstSeed ?? 1;
    for (const time of times) {
      const length = time === null ? null : 100 + runs.length;
      runs.push({
        cellId: cell.id,
        seed: firstSeed + runs.length,
        worker: "w1",
        cpu: "cpu A",
        revision: PLANNER_REVISION,
        solved: time !== null,
        stop: time === null ? "time-limit" : "solved",
        firstPathSeconds: time,
        seconds: time ?? 60,
        iterations: 1000,
        steered: 250,
        nodes: 400,
        rawLength: length,
        length,
        lengthOverTime: time === null ? [] : [[time, length!]],
        ...overrides,
      });
    }
    this.#runs.set(cell.id, runs);
    this.#version++;
  }

  models = () => [...this.#models.values()];
  cells = () => [...this.#cells.values()];
  blocks = () => this.#blocks;
  runs = (cellId: string) => (this.reads.push(cellId), this.#runs.get(cellId) ?? []);
  cellVersion = (cellId: string) => this.#runs.get(cellId)?.length ?? 0;
  version = () => this.#version;
  failures = () => [...this.#runs.values()].flat().filter((run) => run.stop === "error");
  problem = () => Promise.resolve(undefined);
  path = () => Promise.resolve(undefined);
  times = () => Promise.resolve(undefined);
  source = () => Promise.resolve(undefined);
  motion = () => Promise.resolve(undefined);
  superseded = (_cellId: string): Run[] => [];

  progress(): CampaignProgress {
    return {
      state: "running",
      total: this.#blocks.reduce((sum, block) => sum + block.seeds, 0),
      laterTasks: 0,
      done: [...this.#runs.values()].reduce((sum, runs) => sum + runs.length, 0),
      failed: this.failures().length,
      leased: 0,
      resultsPerSecond: 0,
      etaSeconds: null,
      workers: [],
      storeError: null,
      ...this.live,
    };
  }
}

/** `scale` times 1 to 10, whose median is 5.5 times `scale`. */
export function tenTimes(scale: number) {
  return Array.from({ length: 10 }, (_, index) => scale * (index + 1));
}

/** Two contenders, one eight times as fast as the other. */
export function race(model = "maze") {
  const view = new MemoryCampaign();
  const [fast, slow] = ["harf-c", "rrt-c"].map((algorithm) => view.addCell(model, { algorithm }));
  view.addRuns(fast, tenTimes(0.125));
  view.addRuns(slow, tenTimes(1));
  return { view, fast, slow };
}

/**
 * A family of 10, 20 and 40 robots. `auto` takes the robots' count in milliseconds times 1 to 10. `lab` is
 * twice as slow at its best bias, which is 0.1 for 10 robots and then 0.5. `cheat` answers at once, and wrongly.
 */
export function family() {
  const view = new MemoryCampaign();
  for (const count of [20, 10, 40]) {
    const model = view.addModel(`discs count=${count}`, {
      robots: count,
      family: { name: "discs", axes: { count }, pooled: true },
      auto: { means: "hara-c", meant: [] },
    });
    const costs = (scale: number) => ({ makespan: scale * 5, flowtime: scale * count });
    view.addRuns(view.addCell(model, { algorithm: "hara-c" }), tenTimes(count / 1000), costs(2));
    for (const bias of [0.1, 0.5]) {
      const slowdown = (count === 10) === (bias === 0.1) ? 2 : 4;
      const lab = view.addCell(model, { algorithm: "lab" }, { parameters: { bias } });
      const counts = { iterations: 0, steered: 0, nodes: 0, metrics: { expansions: 7, seed: 3 } };
      view.addRuns(lab, tenTimes(slowdown * count / 1000), { ...counts, ...costs(bias === 0.1 ? 1 : 3) });
    }
    const cheat = view.addCell(model, { algorithm: "cheat" }, { parameters: {} });
    view.addRuns(cheat, Array(7).fill(null), {
      stop: "invalid-path",
      seconds: 1e-4,
      error: "robots 0 and 1 meet",
    });
    view.addRuns(cheat, Array(3).fill(null), {
      stop: "crashed",
      seconds: 1e-4,
      error: "exit 1\nTraceback\n  <b>",
    });
  }
  return view;
}
