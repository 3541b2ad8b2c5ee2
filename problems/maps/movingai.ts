import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { rowError, rows as wordRows } from "../../files/rows.ts";
import { checkGridSize, type GridMap } from "./grid.ts";

/** Ground and swamp are passable. Out of bounds, trees, and water, which cannot be entered from ground, are not. */
const FREE = ".GS";
const BLOCKED = "@OTW";

export function looksLikeMovingAiMap(text: string): boolean {
  return /^\s*(type|height|width)[^\S\n]+\w/i.test(text);
}

/** A MovingAI .map: cells of side 1, with x the column and y the row. */
export function parseMovingAiMap(text: string): GridMap {
  const lines = text.split("\n").map((content, index) => ({ content: content.trim(), line: index + 1 }))
    .filter(({ content }) => content !== "");
  const headerEnd = lines.findIndex(({ content }) => content.toLowerCase() === "map");
  if (headerEnd < 0) throw new InputError('is no MovingAI map: no line says "map"');
  const [columns, rows] = readSize(lines.slice(0, headerEnd));
  const body = lines.slice(headerEnd + 1);
  if (body.length !== rows) throw new InputError(`its height is ${rows}, but it has ${body.length} rows`);
  const blocked = new Uint8Array(columns * rows);
  body.forEach(({ content, line }, y) => {
    for (let x = 0; x < content.length; x++) {
      const cell = content[x].toUpperCase();
      if (FREE.includes(cell)) continue;
      if (!BLOCKED.includes(cell)) {
        throw rowError(
          line,
          `${quote(content[x])} is no kind of cell; ${FREE} are free and ${BLOCKED} block`,
        );
      }
      blocked[y * columns + x] = 1;
    }
    if (content.length !== columns) {
      throw rowError(line, `the width is ${columns}, but this row has ${content.length} cells`);
    }
  });
  return { columns, rows, blocked, cellSize: 1, origin: [0, 0, 0] };
}

function readSize(header: { content: string; line: number }[]): [columns: number, rows: number] {
  const size = new Map<string, number>();
  for (const { content, line } of header) {
    if (/^(type\s|#)/i.test(content)) continue;
    const [, key, value] = /^(height|width)\s+(\d+)$/.exec(content.toLowerCase()) ?? [];
    if (!key) {
      throw rowError(line, `expected type, or height or width and a whole number, got ${quote(content)}`);
    }
    if (size.has(key)) throw rowError(line, `${key} is given twice`);
    size.set(key, Number(value));
  }
  const [columns, rows] = ["width", "height"].map((key) => {
    if (!size.has(key)) throw new InputError(`its header gives no ${key}`);
    return size.get(key)!;
  });
  checkGridSize(columns, rows);
  return [columns, rows];
}

/** A line of a scenario. Sizes and cells are `[column, row]`. */
export interface Agent {
  line: number;
  mapSize: number[];
  start: number[];
  goal: number[];
}

const AGENT_FIELDS = "bucket, map, width, height, start x, start y, goal x, goal y and distance";

/** A MovingAI .scen. Fields are counted from the end of a line, since the map's name may hold spaces. */
export function parseScenario(text: string): Agent[] {
  if (looksLikeMovingAiMap(text)) throw new InputError("this is a map; the scenario comes second");
  return wordRows(text).filter(({ words }) => words[0].toLowerCase() !== "version").map(({ line, words }) => {
    const fields = words.slice(-7, -1);
    if (words.length < 9 || !fields.every((field) => /^\d+$/.test(field))) {
      throw rowError(line, `expected ${AGENT_FIELDS} between tabs or spaces, got ${quote(words.join(" "))}`);
    }
    const [mapSize, start, goal] = [0, 2, 4].map((at) => fields.slice(at, at + 2).map(Number));
    return { line, mapSize, start, goal };
  }).toArray();
}
