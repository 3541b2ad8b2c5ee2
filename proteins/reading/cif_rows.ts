import { InputError } from "../../planner/model/input_error.ts";

interface Token {
  kind: "tag" | "keyword" | "value";
  text: string;
  line: number;
}

/** A quote closes a value only before white space, so O5' needs no escaping. */
const TOKEN = /\n|#.*|^;([^]*?)\n;|'(.*?)'(?=\s|$)|"(.*?)"(?=\s|$)|(\S+)/gm;

function* tokenize(text: string): Generator<Token> {
  let line = 1;
  for (const [whole, block, single, double, bare] of text.matchAll(TOKEN)) {
    if (whole === "\n") line++;
    else if (bare === undefined) {
      if (whole[0] !== "#") yield { kind: "value", text: (block ?? single ?? double).trim(), line };
      if (block !== undefined) line += block.split("\n").length;
    } else if (bare[0] === "_") yield { kind: "tag", text: bare.toLowerCase(), line };
    else if (/^(loop_$|data_|save_|stop_$)/i.test(bare)) yield { kind: "keyword", text: bare, line };
    else yield { kind: "value", text: bare === "." || bare === "?" ? "" : bare, line };
  }
  yield { kind: "keyword", text: "stop_", line };
}

export interface Row {
  /** Such as `atom_site`. */
  category: string;
  /** Counts the file's tables. */
  table: number;
  line: number;
  /** The first of these columns, named in lower case, that has a value. */
  get(...names: string[]): string;
}

/**
 * The rows of every table. A table is a loop, whose rows may span lines and whose columns come in any order,
 * or the single row that a category's tags make with a value after each.
 */
export function* cifRows(text: string, label: string): Generator<Row> {
  let category = "", table = 0, inLoop = false, hasRows = false;
  let columns = new Map<string, number>(), values: Token[] = [];
  const takeRow = (): Row => {
    const [row, places] = [values, columns];
    values = [];
    hasRows = true;
    const get = (...names: string[]): string => {
      for (const name of names) {
        const text = row[places.get(name) ?? -1]?.text;
        if (text) return text;
      }
      return "";
    };
    return { category, table, line: row[0].line, get };
  };
  for (const token of tokenize(text)) {
    if (token.kind === "value") {
      if (values.push(token) === columns.size && inLoop) yield takeRow();
      continue;
    }
    const [, owner, column] = /^_([^.]*)\.?(.*)/.exec(token.text) ?? [];
    if (token.kind === "keyword" || hasRows || (columns.size > 0 && owner !== category)) {
      if (values.length > 0 && !inLoop) yield takeRow();
      if (values.length > 0 && category === "atom_site") {
        throw new InputError(
          `${label}: line ${
            values[0].line
          }: the last atom_site row has ${values.length} of ${columns.size} values`,
        );
      }
      [columns, values, hasRows, inLoop] = [new Map(), [], false, /^loop_$/i.test(token.text)];
      table++;
    }
    if (token.kind === "keyword") continue;
    category = owner;
    // Two tags with no value between them head a loop, even if its keyword is missing.
    inLoop ||= columns.size > values.length;
    columns.set(column, columns.size);
  }
}
