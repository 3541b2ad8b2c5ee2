import { InputError } from "../planner/model/input_error.ts";
import { quote } from "../files/file_error.ts";
import type { AtomRecord, ModelRecords } from "./records.ts";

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
}

const PREFIX = "_atom_site.";

interface Row {
  line: number;
  /** The first of these columns that has a value. */
  get(...names: string[]): string;
}

/** The rows of the file's first atom_site loop. A row may span lines, and its columns come in any order. */
function* atomSiteRows(text: string, label: string): Generator<Row> {
  const columns = new Map<string, number>();
  let values: Token[] = [];
  let rows = 0;
  for (const token of tokenize(text)) {
    const isColumn = token.kind === "tag" && token.text.startsWith(PREFIX);
    if (isColumn && rows === 0) columns.set(token.text.slice(PREFIX.length), columns.size);
    else if (columns.size > 0 && token.kind !== "value") break;
    else if (columns.size > 0 && values.push(token) === columns.size) {
      const row = values;
      values = [];
      rows++;
      yield {
        line: row[0].line,
        get: (...names) => names.map((name) => row[columns.get(name) ?? -1]?.text).find(Boolean) ?? "",
      };
    }
  }
  if (values.length > 0) {
    throw new InputError(
      `${label}: line ${
        values[0].line
      }: the last atom_site row has ${values.length} of ${columns.size} values`,
    );
  }
}

/** The atoms of one model, counted from 1, under the authors' names and numbers, which PDB files use too. */
export function parseMmcif(text: string, model: number, label: string): ModelRecords {
  const records: AtomRecord[] = [];
  const models = new Map<string, number>();
  for (const { line, get } of atomSiteRows(text, label)) {
    const modelName = get("pdbx_pdb_model_num");
    if (!/^\d*$/.test(modelName)) {
      throw new InputError(`${label}: line ${line}: expected a model number, got ${quote(modelName)}`);
    }
    if (!models.has(modelName)) models.set(modelName, models.size + 1);
    if (models.get(modelName) !== model) continue;
    records.push({
      line,
      hetero: get("group_pdb").toUpperCase() === "HETATM",
      name: get("auth_atom_id", "label_atom_id"),
      alternate: get("label_alt_id"),
      residue: get("auth_comp_id", "label_comp_id"),
      chain: get("auth_asym_id", "label_asym_id"),
      segment: "",
      number: get("auth_seq_id", "label_seq_id"),
      insertion: get("pdbx_pdb_ins_code"),
      position: [get("cartn_x"), get("cartn_y"), get("cartn_z")],
      occupancy: get("occupancy"),
      element: get("type_symbol"),
    });
  }
  return { records, models: models.size };
}
