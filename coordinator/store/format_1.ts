// Format 1 has no checksums. Its damage shows as something that the first release could not have written:
// a hash that does not match, a reference to nothing, or figures that contradict each other.
import { inflateRawSync } from "node:zlib";
import { contentHash, problemHash } from "../../experiments/campaigns/ids.ts";
import type { Cell, ModelInfo, Run } from "../../experiments/records.ts";
import { z } from "../../libraries/zod.ts";
import type { Pose, Problem } from "../../planner/model/problem.ts";
import { STOP_REASONS } from "../../planner/model/result.ts";
import { decodePath, isWholePath } from "../protocol/path_codec.ts";
import { readRun } from "./entries.ts";

/** Of the planner in the only release that wrote this format. Imported runs may be anything. */
const OWN_REVISION = "1";
const RUN_VALUES = 15;
/** Far more than the rounding of a pose or a length. */
const TOLERANCE = 1e-9;

const count = z.int().nonnegative();
const corner = z.array(z.number());

const modelSchema = z.strictObject({
  name: z.string(),
  hash: z.string(),
  problem: z.strictObject({
    source: z.string(),
    builtIn: z.boolean(),
    space: z.enum(["r2", "se2", "se3"]),
    robots: count,
    bounds: z.strictObject({ min: corner, max: corner }),
    startGoalDistance: z.number().nullable(),
  }).optional(),
});

const cellSchema = z.strictObject({
  id: z.string(),
  modelHash: z.string(),
  settings: z.looseObject({ algorithm: z.string() }),
  external: z.strictObject({ library: z.string(), parameters: z.record(z.string(), z.string()) }).optional(),
});

const retrySchema = z.strictObject({ cellId: z.string(), seed: count });

const scheduleSchema = z.strictObject({
  name: z.string(),
  blocks: z.array(z.tuple([z.string(), z.string().regex(/^(grid|final|tune-\w+)$/), count, count])),
  complete: z.boolean(),
  laterTasks: z.number(),
});

export function inflateJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(inflateRawSync(bytes).toString());
  } catch {
    return undefined;
  }
}

/** The problem, if the bytes are the one with this hash. */
export function problemWithHash(hash: unknown, bytes: Uint8Array): Problem | undefined {
  try {
    const problem = inflateJson(bytes) as Problem;
    return problemHash(problem) === hash ? problem : undefined;
  } catch {
    return undefined;
  }
}

/** Judges a store's entries, in order, and then its values. Each method gives the fault, if there is one. */
export class Format1Check {
  readonly #models = new Map<string, ModelInfo>();
  readonly #cells = new Map<string, Cell>();

  /** With `gaps`, earlier entries are known to be lost, so a reference to nothing is no fault of this one. */
  constructor(private readonly gaps = false) {}

  admit(entry: unknown): string | undefined {
    const [kind, content] = Array.isArray(entry) && entry.length === 2 ? entry : [];
    if (kind === "run" && isRun(content)) return this.#runFault(readRun(content));
    if (kind === "retry" && retrySchema.safeParse(content).success) return this.#cellFault(content.cellId);
    if (kind === "model" && modelSchema.safeParse(content).success) {
      return void this.#models.set(content.hash, content);
    }
    if (kind !== "cell" || !cellSchema.safeParse(content).success) return "is malformed";
    const { id, modelHash, settings, external } = content as Cell;
    if (!external && contentHash([modelHash, settings]) !== id) return "is a cell that does not match its id";
    if (!this.gaps && !this.#models.has(modelHash)) return "is a cell of no model";
    this.#cells.set(id, content);
  }

  valueFault([kind, name]: Deno.KvKey, bytes: Uint8Array): string | undefined {
    if (kind === "paths") return isWholePath(bytes) ? undefined : "is not a whole path";
    if (kind === "problems") return problemWithHash(name, bytes) ? undefined : "does not match its hash";
    const schedule = kind === "schedule" && name === undefined &&
      scheduleSchema.safeParse(inflateJson(bytes)).data;
    return schedule ? schedule.blocks.map(([id]) => this.#cellFault(id)).find(Boolean) : "cannot be read";
  }

  /** Whether the planner itself made the run, so that it has a path if it is solved. */
  isOwn({ cellId, revision }: Pick<Run, "cellId" | "revision">): boolean {
    return revision === OWN_REVISION && !this.#cells.get(cellId)?.external;
  }

  /** Each waypoint is stored relative to the one before, so a change to any of them moves the last. */
  pathFault(cellId: string, bytes: Uint8Array, problems: Map<unknown, Problem>): string | undefined {
    const problem = problems.get(this.#cells.get(cellId)?.modelHash);
    if (!problem) return undefined;
    const path = decodePath(bytes);
    const joins = path[0]?.length === problem.robots.length &&
      problem.robots.every(({ start, goal }, i) =>
        isAt(path[0][i], start) && isAt(path.at(-1)![i], goal as Pose)
      );
    return joins ? undefined : "does not lead from the start to the goal";
  }

  #cellFault(cellId: string): string | undefined {
    return this.gaps || this.#cells.has(cellId) ? undefined : "names a cell that is not stored";
  }

  #runFault(run: Run): string | undefined {
    const cell = this.#cells.get(run.cellId);
    if (!cell) return this.#cellFault(run.cellId);
    return !this.isOwn(run) || agrees(run, cell) ? undefined : "is a run whose figures contradict each other";
  }
}

/** Written out, since a schema would take seconds over a million runs. */
function isRun(values: unknown): values is unknown[] {
  if (!Array.isArray(values) || values.length < RUN_VALUES || values.length > RUN_VALUES + 1) return false;
  const [cellId, seed, worker, cpu, revision, solved, stop] = values;
  const [points, error = ""] = values.slice(RUN_VALUES - 1);
  const isFigure = (value: unknown): boolean => value === null || typeof value === "number";
  return [cellId, worker, cpu, revision, error].every((text) => typeof text === "string") &&
    Number.isInteger(seed) && typeof solved === "boolean" && STOP_REASONS.includes(stop) &&
    values.slice(7, RUN_VALUES - 1).every(isFigure) && Array.isArray(points) &&
    points.every((point) => Array.isArray(point) && point.length === 2 && point.every(isFigure));
}

/** The planner copies the first time and the last length from the history, and shortens only when asked. */
function agrees(run: Run, { settings }: Cell): boolean {
  const { solved, firstPathSeconds, seconds, rawLength, length, lengthOverTime: points } = run;
  if (!solved) {
    return points.length === 0 && firstPathSeconds === null && rawLength === null && length === null;
  }
  const shortens = settings.shorten !== undefined || settings.shortenAttempts !== undefined;
  return points.length > 0 && points[0][0] === firstPathSeconds && points.at(-1)![1] === rawLength &&
    points.at(-1)![0] <= seconds && length !== null &&
    (shortens ? length <= rawLength * (1 + TOLERANCE) : length === rawLength) &&
    points.every(([time, best], i) => i === 0 || (time >= points[i - 1][0] && best < points[i - 1][1]));
}

/** An angle may differ by whole turns, and a quaternion by its sign and its norm. */
function isAt(pose: Pose, wanted: Pose): boolean {
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= TOLERANCE * Math.max(1, Math.abs(b));
  const axes = wanted.length === 7 ? 3 : 2;
  if (pose.length !== wanted.length || !wanted.slice(0, axes).every((x, i) => isNear(pose[i], x))) {
    return false;
  }
  if (wanted.length === 3) return isNear(Math.sin((pose[2] - wanted[2]) / 2), 0);
  const [turn, wantedTurn] = [pose, wanted].map((each) => {
    const quaternion = each.slice(axes), norm = Math.hypot(...quaternion);
    return quaternion.map((part) => part / norm);
  });
  return [1, -1].some((sign) => wantedTurn.every((part, i) => isNear(sign * turn[i], part)));
}
