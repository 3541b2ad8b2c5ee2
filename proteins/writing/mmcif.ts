import type { Points } from "../geometry/points.ts";
import { residueKey } from "../reading/model.ts";
import { standardResidue } from "../reading/names.ts";
import type { Cast } from "./cast.ts";

// deno-fmt-ignore
const COLUMNS = [
  "group_PDB", "id", "type_symbol", "label_atom_id", "label_alt_id", "label_comp_id", "label_asym_id", "label_seq_id",
  "pdbx_PDB_ins_code", "Cartn_x", "Cartn_y", "Cartn_z", "occupancy", "B_iso_or_equiv", "auth_seq_id", "auth_asym_id",
  "pdbx_PDB_model_num",
];

export const DOMAIN_CATEGORY = "harrier_domain";

/** A quote ends a value only before white space, so text with both kinds there needs a field of its own. */
function value(text: string): string {
  if (text === "") return ".";
  if (/^[A-Za-z\d][\w+-]*$/.test(text) && !/^(loop|data|save|stop|global)_/i.test(text)) return text;
  const mark = ['"', "'"].find((mark) => !new RegExp(`${mark}(\\s|$)`).test(text));
  return mark ? mark + text + mark : `\n;${text}\n;\n`;
}

function loop(category: string, columns: string[]): string {
  return `#\nloop_\n${columns.map((column) => `_${category}.${column}\n`).join("")}`;
}

/** A model for each frame. */
export function* formatMmcif(
  { atoms, domainOf, domains }: Cast,
  frames: Iterable<Points>,
): Generator<string> {
  yield `data_morph\n${loop(DOMAIN_CATEGORY, ["id", "name"])}`;
  for (const [index, name] of domains.entries()) yield `${index} ${value(name)}\n`;
  yield loop("atom_site", COLUMNS);
  let place = 0;
  const rows = atoms.map((atom, index) => {
    const { name, element, residue, chain, number, insertion, hetero } = atom, before = atoms[index - 1];
    if (chain !== before?.chain) place = 1;
    else if (residueKey(atom) !== residueKey(before)) place += Math.max(1, number - before.number);
    const inSequence = !hetero || standardResidue(residue) !== undefined;
    return {
      group: hetero ? "HETATM" : "ATOM",
      head: [
        value(element),
        value(name),
        ".",
        value(residue),
        value(chain),
        inSequence ? place : ".",
        insertion ? value(insertion) : "?",
      ].join(" "),
      tail: `1 ${domainOf[index]} ${number} ${value(chain)}`,
    };
  });
  let model = 0, serial = 0;
  for (const points of frames) {
    const place = (atom: number): string =>
      `${points[3 * atom].toFixed(3)} ${points[3 * atom + 1].toFixed(3)} ${points[3 * atom + 2].toFixed(3)}`;
    model++;
    yield rows.map(({ group, head, tail }, atom) =>
      `${group} ${++serial} ${head} ${place(atom)} ${tail} ${model}\n`
    ).join("");
  }
  yield "#\n";
}
