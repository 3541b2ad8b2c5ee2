// Any entry may be lost, so what is left may refer to nothing. This makes a campaign of it again.
import { deflateRawSync } from "node:zlib";
import type { Cell, ModelInfo } from "../../experiments/records.ts";
import { plural } from "../../experiments/statistics/format.ts";
import { readRun } from "../store/entries.ts";
import { inflateJson, problemWithHash } from "../store/format_1.ts";
import { keyText } from "../store/keys.ts";
import { pathKey, problemKey, SCHEDULE_KEY, type StoredSchedule } from "../store/reader.ts";
import type { Remains } from "./remains.ts";
import { findValue, type Piece, type Salvage } from "./salvage.ts";

export interface Mended {
  pieces: Piece[];
  models: Map<string, ModelInfo>;
  cells: Map<string, Cell>;
  /** What else is lost besides results, in words. */
  losses: string[];
}

/** An error stands unless a later run replaced it, as that run or its stray path shows, or its cell is lost. */
function withoutStaleErrors(pieces: Piece[], cells: Map<string, Cell>, strays: Set<string>): Piece[] {
  const runLater = new Set(strays);
  return pieces.toReversed().filter(({ entry }) => {
    if (entry?.[0] !== "run") return true;
    const run = readRun(entry[1]), task = keyText(pathKey(run));
    const isStale = run.stop === "error" && (runLater.has(task) || !cells.has(run.cellId));
    runLater.add(task);
    return !isStale;
  }).reverse();
}

/** The schedule less its blocks of lost cells. One that lacks anything is not complete until a sweep says so. */
function mendSchedule(stored: StoredSchedule | undefined, cells: Map<string, Cell>): StoredSchedule {
  const { name = "", blocks = [], complete = false, laterTasks = 0 } = stored ?? {};
  const left = blocks.filter(([cellId]) => cells.has(cellId));
  return { name, blocks: left, complete: complete && left.length === blocks.length, laterTasks };
}

export function mend({ pieces, strays }: Salvage, remains: Remains): Mended {
  const models = new Map<string, ModelInfo>(), cells = new Map<string, Cell>();
  const cellsRun = new Map<string, number>();
  const standalone = new Map<string, Piece>();
  for (const piece of pieces) {
    const { entry, values } = piece;
    if (!entry && values.length > 0) standalone.set(keyText(values[0][0]), piece);
    if (entry?.[0] === "model") models.set(entry[1].hash, entry[1]);
    if (entry?.[0] === "cell") cells.set(entry[1].id, entry[1]);
    if (entry?.[0] !== "run") continue;
    const { cellId } = readRun(entry[1]);
    cellsRun.set(cellId, (cellsRun.get(cellId) ?? 0) + 1);
  }

  const losses: string[] = [], added: Piece[] = [];
  const strayNames = new Set(strays.map(keyText));
  for (const hash of new Set([...models.keys(), ...Array.from(cells.values(), (cell) => cell.modelHash)])) {
    const key = problemKey(hash);
    // A problem whose line is lost can be checked by its hash instead.
    const stray = strayNames.has(keyText(key)) &&
      findValue(remains, key, (bytes) => problemWithHash(hash, bytes) !== undefined);
    if (stray) added.push({ entry: null, values: [stray] });
    const model = models.get(hash) ?? { name: `lost-${hash.slice(0, 8)}`, hash };
    if (!models.has(hash)) {
      models.set(hash, model);
      added.push({ entry: ["model", model], values: [] });
      losses.push(`the name of a model, which is ${model.name} for now`);
    }
    if (model.problem && !stray && !standalone.has(keyText(key))) losses.push(`the problem of ${model.name}`);
  }
  for (const [cellId, runs] of cellsRun) {
    if (!cells.has(cellId)) {
      losses.push(
        `the settings of cell ${cellId}, which hides ${plural(runs, "result")} until they are stored again`,
      );
    }
  }

  const old = standalone.get(keyText(SCHEDULE_KEY));
  // A campaign of imported logs alone has no schedule.
  if (old || cells.size === 0 || cells.values().some((cell) => !cell.external)) {
    const schedule = mendSchedule(old && inflateJson(old.values[0][1]()) as StoredSchedule, cells);
    added.push({ entry: null, values: [[SCHEDULE_KEY, () => deflateRawSync(JSON.stringify(schedule))]] });
    if (!old) losses.push("the campaign's name and its list of tasks");
  }
  const kept = withoutStaleErrors(pieces.filter((piece) => piece !== old), cells, strayNames);
  return { pieces: [...added, ...kept], models, cells, losses };
}
