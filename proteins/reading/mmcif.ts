import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { cifRows, type Row } from "./cif_rows.ts";
import type { Assembly, Operator } from "./model.ts";
import { composeOperators, NO_OPERATION } from "./operators.ts";
import { type AtomFilter, type AtomRecord, type FileRecords, readCell } from "./records.ts";

/** Under the authors' names and numbers, which PDB files use too. */
function readRecord({ line, get }: Row, model: number): AtomRecord {
  return {
    line,
    model,
    piece: 0,
    hetero: get("group_pdb").toUpperCase() === "HETATM",
    name: get("auth_atom_id", "label_atom_id"),
    alternate: get("label_alt_id"),
    residue: get("auth_comp_id", "label_comp_id"),
    chain: get("auth_asym_id", "label_asym_id"),
    segment: "",
    unit: get("label_asym_id", "auth_asym_id"),
    number: get("auth_seq_id", "label_seq_id"),
    insertion: get("pdbx_pdb_ins_code"),
    position: [get("cartn_x"), get("cartn_y"), get("cartn_z")],
    occupancy: get("occupancy"),
    bFactor: get("b_iso_or_equiv"),
    element: get("type_symbol"),
  };
}

/** More than the largest virus has. */
const MOST_OPERATORS = 10_000;

/**
 * `1,2`, `(1-60)`, or a product such as `(1-60)(61,62)`, whose right factor acts first. Empty if it is
 * damaged.
 */
function expandOperators(expression: string, known: Map<string, Operator>): Operator[] {
  let products = [NO_OPERATION];
  for (const factor of expression.replace(/\s/g, "").match(/[^()]+/g) ?? []) {
    const operators = factor.split(",").flatMap((item) => {
      const [, first, last] = (/^(\d+)-(\d+)$/.exec(item) ?? []).map(Number);
      return [...known].filter(([id]) => id === item || (Number(id) >= first && Number(id) <= last));
    });
    if (products.length * operators.length > MOST_OPERATORS) return [];
    products = products.flatMap((left) => operators.map(([, right]) => composeOperators(left, right)));
  }
  return products;
}

function readAssemblies(generators: Row[], operators: Row[]): Assembly[] {
  const known = new Map(operators.map(({ get }) => [
    get("id"),
    [1, 2, 3].flatMap((i) => [...[1, 2, 3].map((j) => get(`matrix[${i}][${j}]`)), get(`vector[${i}]`)])
      .map(parseFloat),
  ]));
  return [...Map.groupBy(generators, ({ get }) => get("assembly_id"))].map(([id, rows]) => ({
    id,
    parts: rows.map(({ get }) => ({
      units: get("asym_id_list").split(/[\s,]+/),
      operators: expandOperators(get("oper_expression"), known),
    })),
  }));
}

/** The atoms are those of the file's first atom_site table. */
export function parseMmcif(text: string, wanted: AtomFilter, label: string): FileRecords {
  const records: AtomRecord[] = [], models = new Map<string, number>(), header: Row[] = [];
  let atomTable: number | undefined;
  for (const row of cifRows(text, label)) {
    if (/^(cell|symmetry|space_group|pdbx_struct_(assembly_gen|oper_list))$/.test(row.category)) {
      header.push(row);
    }
    if (row.category !== "atom_site" || row.table !== (atomTable ??= row.table)) continue;
    const modelName = row.get("pdbx_pdb_model_num");
    if (!/^\d*$/.test(modelName)) {
      throw new InputError(`${label}: line ${row.line}: expected a model number, got ${quote(modelName)}`);
    }
    if (!models.has(modelName)) models.set(modelName, models.size + 1);
    const model = models.get(modelName)!;
    if (wanted(model, row.get("auth_atom_id", "label_atom_id"))) records.push(readRecord(row, model));
  }
  const rowsOf = (category: string): Row[] => header.filter((row) => row.category === category);
  const value = (category: string, column: string): string => rowsOf(category)[0]?.get(column) ?? "";
  return {
    records,
    models: models.size,
    cell: readCell(
      ["a", "b", "c"].map((edge) => value("cell", `length_${edge}`)),
      ["alpha", "beta", "gamma"].map((angle) => value("cell", `angle_${angle}`)),
      value("symmetry", "space_group_name_h-m") || value("space_group", "name_h-m_alt"),
    ),
    assemblies: readAssemblies(rowsOf("pdbx_struct_assembly_gen"), rowsOf("pdbx_struct_oper_list")),
  };
}
