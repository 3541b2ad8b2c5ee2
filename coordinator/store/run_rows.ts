import type { Run } from "../../experiments/records.ts";
import { STOP_REASONS } from "../../planner/model/result.ts";

// The system maps a block this large by itself, page by page as it fills, so slabs leave no holes in the heap.
const SLAB_NUMBERS = 1 << 22;
const FIXED_NUMBERS = 9;
// After its seed, a row has one number for its origin, which optional fields follow, its count of points,
// its stop reason and two flags.
const SOLVED = 1, FIRST_POINT_ONLY = 2, STOP_UNIT = 4, POINTS_UNIT = 2 ** 6, PRESENT_UNIT = 2 ** 14;
const ORIGIN_UNIT = 2 ** 24;

const OPTIONAL_NUMBERS = ["makespan", "flowtime", "cpuSeconds", "deltaUsed", "plannerSeconds"] as const;
const INSTANCE = 2 ** OPTIONAL_NUMBERS.length, ERROR = 2 * INSTANCE, FAULT = 2 * ERROR, METRICS = 2 * FAULT;
// The last bit below ORIGIN_UNIT, which another field would have to raise.
const PATH_BY = 2 * METRICS;

const orNull = (value: number): number | null => Number.isNaN(value) ? null : value;

/** Gives each distinct value a number, so that rows share it. */
class Numbered<Value> {
  readonly values: Value[] = [];
  #numbers = new Map<string, number>();

  numberOf(value: Value, key: string): number {
    let number = this.#numbers.get(key);
    if (number === undefined) this.#numbers.set(key, number = this.values.push(value) - 1);
    return number;
  }
}

/** Runs packed into Float64 slabs: far smaller than objects, and no work for the GC. A row never moves. */
export class RunRows {
  #slabs: Float64Array[] = [];
  #used = SLAB_NUMBERS;
  #origins = new Numbered<Pick<Run, "worker" | "cpu" | "revision">>();
  #texts = new Numbered<string>();
  #metricNames = new Numbered<string[]>();
  #lastOrigin = -1;
  #tail: number[] = [];

  seedOf = (row: number): number => this.#slabs[Math.floor(row / SLAB_NUMBERS)][row % SLAB_NUMBERS];

  pack(run: Run): number {
    // Most runs stop at their first path, whose one point repeats two other fields.
    const [first, second] = run.lengthOverTime;
    const firstOnly = first && !second && first[0] === run.firstPathSeconds && first[1] === run.rawLength;
    const points = firstOnly ? [] : run.lengthOverTime;
    const tail = this.#tail;
    tail.length = 0;
    for (const point of points) tail.push(point[0], point[1]);
    const present = this.#packOptional(run, tail);
    if (this.#used + FIXED_NUMBERS + tail.length > SLAB_NUMBERS) {
      this.#slabs.push(new Float64Array(SLAB_NUMBERS));
      this.#used = 0;
    }
    const slab = this.#slabs[this.#slabs.length - 1];
    const row = (this.#slabs.length - 1) * SLAB_NUMBERS + this.#used;
    let at = this.#used;
    slab[at++] = run.seed;
    slab[at++] = ORIGIN_UNIT * this.#originNumber(run) + PRESENT_UNIT * present +
      POINTS_UNIT * points.length + STOP_UNIT * STOP_REASONS.indexOf(run.stop) +
      (firstOnly ? FIRST_POINT_ONLY : 0) + (run.solved ? SOLVED : 0);
    slab[at++] = run.firstPathSeconds ?? NaN;
    slab[at++] = run.seconds;
    slab[at++] = run.iterations;
    slab[at++] = run.steered;
    slab[at++] = run.nodes;
    slab[at++] = run.rawLength ?? NaN;
    slab[at++] = run.length ?? NaN;
    for (const value of tail) slab[at++] = value;
    this.#used = at;
    return row;
  }

  unpack(cellId: string, row: number): Run {
    const slab = this.#slabs[Math.floor(row / SLAB_NUMBERS)];
    let at = row % SLAB_NUMBERS;
    const seed = slab[at++];
    const head = slab[at++];
    const { worker, cpu, revision } = this.#origins.values[Math.floor(head / ORIGIN_UNIT)];
    const run: Run = {
      cellId,
      seed,
      worker,
      cpu,
      revision,
      solved: (head & SOLVED) !== 0,
      stop: STOP_REASONS[Math.floor(head % POINTS_UNIT / STOP_UNIT)],
      firstPathSeconds: orNull(slab[at++]),
      seconds: slab[at++],
      iterations: slab[at++],
      steered: slab[at++],
      nodes: slab[at++],
      rawLength: orNull(slab[at++]),
      length: orNull(slab[at++]),
      lengthOverTime: [],
    };
    if (head & FIRST_POINT_ONLY) run.lengthOverTime = [[run.firstPathSeconds!, run.rawLength!]];
    for (let points = Math.floor(head % PRESENT_UNIT / POINTS_UNIT); points > 0; points--) {
      run.lengthOverTime.push([slab[at++], slab[at++]]);
    }
    const present = Math.floor(head % ORIGIN_UNIT / PRESENT_UNIT);
    if (present) this.#unpackOptional(run, present, slab, at);
    return run;
  }

  /** Appends the optional fields that the run has, and returns a bit for each. */
  #packOptional(run: Run, tail: number[]): number {
    let present = 0;
    const add = (bit: number, ...values: number[]): void => {
      present |= bit;
      tail.push(...values);
    };
    OPTIONAL_NUMBERS.forEach((field, index) =>
      run[field] !== undefined && add(1 << index, run[field] ?? NaN)
    );
    const { instanceHash, error, fault, metrics, pathBy } = run;
    if (instanceHash !== undefined) add(INSTANCE, parseInt(instanceHash, 16));
    if (error !== undefined) add(ERROR, this.#texts.numberOf(error, error));
    if (fault) add(FAULT, fault.at, fault.bodies.length, ...fault.bodies);
    if (metrics) {
      const names = Object.keys(metrics);
      add(METRICS, this.#metricNames.numberOf(names, JSON.stringify(names)), ...Object.values(metrics));
    }
    if (pathBy !== undefined) add(PATH_BY, this.#texts.numberOf(pathBy, pathBy));
    return present;
  }

  #unpackOptional(run: Run, present: number, slab: Float64Array, at: number): void {
    for (let index = 0; index < OPTIONAL_NUMBERS.length; index++) {
      if (present & 1 << index) run[OPTIONAL_NUMBERS[index]] = orNull(slab[at++])!;
    }
    if (present & INSTANCE) run.instanceHash = slab[at++].toString(16).padStart(12, "0");
    if (present & ERROR) run.error = this.#texts.values[slab[at++]];
    if (present & FAULT) {
      run.fault = { at: slab[at++], bodies: Array.from({ length: slab[at++] }, () => slab[at++]) };
    }
    if (present & METRICS) {
      run.metrics = Object.fromEntries(
        this.#metricNames.values[slab[at++]].map((name) => [name, slab[at++]]),
      );
    }
    if (present & PATH_BY) run.pathBy = this.#texts.values[slab[at++]];
  }

  /** Runs come in batches from one worker, so the last origin is nearly always the right one. */
  #originNumber({ worker, cpu, revision }: Run): number {
    const last = this.#origins.values[this.#lastOrigin];
    if (last?.worker === worker && last.cpu === cpu && last.revision === revision) return this.#lastOrigin;
    const origin = { worker, cpu, revision };
    return this.#lastOrigin = this.#origins.numberOf(origin, `${worker}\0${cpu}\0${revision}`);
  }
}
