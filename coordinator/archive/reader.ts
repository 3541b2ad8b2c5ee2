import { createReadStream } from "node:fs";
import { z } from "../../libraries/zod.ts";
import { contentHash, problemHash } from "../../experiments/campaigns/ids.ts";
import { checkSchema } from "../../files/document.ts";
import { fileError } from "../../files/file_error.ts";
import { parseProblem } from "../../problems/parse.ts";
import type { Cell, Stage } from "../../experiments/records.ts";
import { InputError } from "../../planner/model/input_error.ts";
import type { Path, Problem } from "../../planner/model/problem.ts";
import { figuresSchema, identifier, MAX_MESSAGE_LENGTH } from "../protocol/mod.ts";

export const ARCHIVE_FORMAT = 1;

const count = z.int().nonnegative();
const label = z.string().max(MAX_MESSAGE_LENGTH);
const corner = z.array(z.number()).min(2).max(3);
const settingValue = z.union([z.string(), z.number(), z.boolean(), z.null()]);

// A schema would copy millions of numbers to check them.
function isPath(path: unknown): boolean {
  if (!Array.isArray(path) || !Array.isArray(path[0]) || !Array.isArray(path[0][0])) return false;
  const isList = (list: unknown, length: number, test: (item: unknown) => boolean): boolean =>
    Array.isArray(list) && length > 0 && list.length === length && list.every(test);
  const isPose = (pose: unknown): boolean => isList(pose, path[0][0].length, Number.isFinite);
  return path.every((waypoint) => isList(waypoint, path[0].length, isPose));
}

const lineSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("campaign"), format: count, name: label, laterTasks: count }),
  z.object({
    type: z.literal("model"),
    model: z.object({
      name: label,
      hash: identifier,
      problem: z.object({
        source: z.string().max(4096),
        builtIn: z.boolean(),
        space: z.enum(["r2", "se2", "se3"]),
        robots: count,
        bounds: z.object({ min: corner, max: corner }),
        startGoalDistance: z.number(),
      }).optional(),
    }),
    problem: z.custom<Problem>().optional(),
  }),
  z.object({
    type: z.literal("cell"),
    cell: z.object({
      id: identifier,
      modelHash: identifier,
      settings: z.object({ algorithm: label }).catchall(settingValue),
      external: z.object({ library: label, parameters: z.record(z.string(), z.string()) }).optional(),
    }).transform((cell) => cell as Cell),
  }),
  z.object({
    type: z.literal("block"),
    cellId: identifier,
    stage: z.string().regex(/^(grid|final|tune-\w+)$/).transform((stage) => stage as Stage),
    firstSeed: count,
    seeds: count,
  }),
  z.object({
    type: z.literal("run"),
    run: figuresSchema.extend({
      cellId: identifier,
      seed: count,
      worker: label,
      cpu: label,
      revision: label,
      error: label.optional(),
    }),
    path: z.custom<Path>(isPath, "expected waypoints of one shape, each a list of poses").optional(),
  }),
  z.object({ type: z.literal("end"), runs: count }),
]);

export type ArchiveLine = z.infer<typeof lineSchema>;

/** True if the file begins as an exported campaign does. */
export async function isArchive(file: string): Promise<boolean> {
  for await (const text of readChunks(file)) return /^\s*\{/.test(text);
  return false;
}

/** An exported campaign's lines, each checked, alone and against those before it. */
export async function* readArchive(file: string): AsyncGenerator<ArchiveLine> {
  const known = new Set<string>();
  let [number, runs] = [0, 0];
  let last: ArchiveLine | undefined;
  for await (const text of readLines(file)) {
    const place = `${file}: line ${++number}`;
    if (text.trim() === "") continue;
    const line = parseLine(text, place);
    const refuse = (cause: string): never => {
      throw new InputError(`${place}: ${cause}`);
    };
    const need = (kind: string, id: string): unknown =>
      known.has(`${kind} ${id}`) || refuse(`the ${kind} ${id} is not on an earlier line`);
    if (last?.type === "end") {
      refuse("text after the campaign's end; import each export as a file of its own");
    }
    if ((line.type === "campaign") !== !last) refuse("an exported campaign has one campaign line, its first");
    if (line.type === "model") {
      if (line.problem !== undefined) parseProblem(line.problem, `${place}: problem`);
      if (line.problem && problemHash(line.problem) !== line.model.hash) {
        refuse("the problem does not match its hash");
      }
      known.add(`model ${line.model.hash}`);
    } else if (line.type === "cell") {
      const { id, modelHash, settings, external } = line.cell;
      need("model", modelHash);
      if (!external && contentHash([modelHash, settings]) !== id) {
        refuse("the settings do not match the cell's id");
      }
      known.add(`cell ${id}`);
    } else if (line.type === "block") need("cell", line.cellId);
    else if (line.type === "run") {
      need("cell", line.run.cellId);
      runs++;
    } else if (line.type === "end" && line.runs !== runs) {
      refuse(`${line.runs} runs were exported, but ${runs} are here`);
    }
    yield last = line;
  }
  if (last?.type !== "end") throw new InputError(`${file}: the file is cut short: it has no end line`);
}

function parseLine(text: string, place: string): ArchiveLine {
  let value;
  try {
    value = JSON.parse(text);
  } catch {
    throw new InputError(`${place}: not a whole JSON value; export --format jsonl writes one a line`);
  }
  if (value?.type === "campaign" && value.format > ARCHIVE_FORMAT) {
    throw new InputError(
      `${place}: format ${value.format} is newer than this release reads; use a newer Harrier`,
    );
  }
  return checkSchema(lineSchema, value, place);
}

async function* readLines(file: string): AsyncGenerator<string> {
  let begun = "";
  for await (const text of readChunks(file)) {
    const lines = text.split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop()!;
    yield* lines;
  }
  yield begun;
}

/** Text in pieces, since an export may be larger than memory. PowerShell's `>` writes UTF-16. */
async function* readChunks(file: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  try {
    for await (const bytes of createReadStream(file)) {
      const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
      decoder ??= new TextDecoder(encoding, { fatal: true });
      yield decoder.decode(bytes, { stream: true });
    }
  } catch (error) {
    throw error instanceof TypeError
      ? new InputError(`${file}: not UTF-8 text`)
      : fileError(file, "read", error);
  }
}
