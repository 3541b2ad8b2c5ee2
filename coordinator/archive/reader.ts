import { createReadStream } from "node:fs";
import { cellId } from "../../experiments/campaigns/ids.ts";
import { sourceHash } from "../../experiments/campaigns/recipe.ts";
import { checkSchema } from "../../files/document.ts";
import { fileError } from "../../files/file_error.ts";
import { parseProblem } from "../../problems/parse.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { ARCHIVE_FORMAT, type ArchiveLine, lineSchema } from "./lines.ts";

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
      if (line.recipe && "problems" in line.recipe) {
        for (const problem of line.recipe.problems) parseProblem(problem, `${place}: recipe`);
      }
      const source = line.recipe ?? line.problem;
      if (source && sourceHash(source) !== line.model.hash) refuse("the problem does not match its hash");
      known.add(`model ${line.model.hash}`);
    } else if (line.type === "cell") {
      const { id, modelHash, external } = line.cell;
      need("model", modelHash);
      if (!external && cellId(line.cell) !== id) {
        refuse("the settings do not match the cell's id");
      }
      known.add(`cell ${id}`);
    } else if (line.type === "block") need("cell", line.cellId);
    else if (line.type === "run" || line.type === "superseded") {
      need("cell", line.run.cellId);
      if (line.times && line.times.length !== line.path?.length) {
        refuse("times: expected one for each waypoint");
      }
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
