import type { CampaignProgress, CampaignView } from "../../coordinator/store/view.ts";
import { makeCell } from "../../experiments/campaigns/ids.ts";
import type { Cell, ModelInfo, Run, Stage, TaskBlock } from "../../experiments/records.ts";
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

  addCell(
    model: string,
    settings: Partial<Settings> & { algorithm: string },
    { seeds = 10, stage = "grid" as Stage, firstSeed = 1 } = {},
  ) {
    const bounds = { min: [0, 0], max: [1, 1] };
    const problem = {
      source: model,
      builtIn: true,
      space: "r2" as const,
      robots: 2,
      bounds,
      startGoalDistance: 1,
    };
    if (!this.#models.has(model)) this.#models.set(model, { name: model, hash: model, problem });
    const cell = makeCell(model, settings);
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
        revision: "1",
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
