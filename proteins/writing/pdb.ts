import { InputError } from "../../planner/model/input_error.ts";
import type { Atom } from "../../planner/model/problem.ts";
import type { Points } from "../geometry/points.ts";
import { encodeHybrid36 } from "../reading/hybrid36.ts";
import { describeAtom } from "../reading/model.ts";
import { freeChainName } from "../reading/names.ts";
import type { Cast } from "./cast.ts";

/** Eight columns hold no more, even with one decimal. */
export const LARGEST_PDB_COORDINATE = 9e4;

export function refusePdb(cause: string): never {
  throw new InputError(`cannot write a PDB file: ${cause}`);
}

/** A name of one character is its own letter. A longer one goes into the segment columns. */
function chainColumns({ atoms, chains }: Cast): Map<string, { letter: string; segment: string }> {
  const names = [...new Set(atoms.map(({ chain }) => chain))];
  const taken = new Set([...names, ...names.map((name) => chains?.get(name)?.letter ?? "")]);
  return new Map(names.map((name) => {
    const { letter = name, segment = "" } = chains?.get(name) ?? {};
    if (name === segment) return [name, { letter, segment }];
    if (name.length <= 1) return [name, { letter: name, segment }];
    const free = freeChainName(taken);
    if (free.length > 1) refusePdb(`it has no room for ${names.length} chains; mmCIF has`);
    taken.add(free);
    return [name, { letter: free, segment: name.slice(0, 4) }];
  }));
}

/** A number in a fixed width, giving up decimals if it must. */
function fixed(value: number, width: number, decimals: number): string {
  const text = value.toFixed(decimals);
  return text.length > width && decimals > 1 ? fixed(value, width, decimals - 1) : text.padStart(width);
}

/** Columns 1 to 30. */
function headOf(atom: Atom, serial: number, letter: string): string {
  const { name, element, residue, chain, insertion = "" } = atom, number = encodeHybrid36(atom.number, 4);
  const fits = name.length <= 4 && element.length <= 2 && insertion.length <= 1 && number !== undefined &&
    /^[ -~]*$/.test(name + element + residue + chain + insertion);
  if (!fits) refusePdb(`its columns cannot hold atom ${describeAtom(atom)}`);
  return [
    atom.hetero ? "HETATM" : "ATOM  ",
    `${serial % 100_000} `.padStart(6),
    // The element's symbol ends in column 14, unless the name fills all four columns.
    (name.length < 4 && element.length < 2 ? ` ${name}` : name).padEnd(5),
    residue.slice(0, 4).padStart(3).padEnd(4),
    letter.padEnd(1),
    number,
    insertion.padEnd(4),
  ].join("");
}

export const DOMAIN_REMARK = "REMARK 999 DOMAIN";

/** Refuses at once what the format cannot hold. The function that it gives writes a model for each frame. */
export function pdbWriter(cast: Cast): (frames: Iterable<Points>) => Generator<string> {
  const { atoms, domainOf, domains } = cast, columns = chainColumns(cast);
  let serial = 0;
  const lines = atoms.map((atom, index) => {
    const { letter, segment } = columns.get(atom.chain)!, endsChain = atom.chain !== atoms[index + 1]?.chain;
    const head = headOf(atom, ++serial, letter);
    if (endsChain) serial++;
    const tail = `  1.00${fixed(domainOf[index], 6, 2).padEnd(12)}${segment.padEnd(4)}${
      atom.element.padStart(2)
    }\n`;
    // Some readers compare all six columns of a record's name.
    return { head, tail: endsChain ? `${tail}TER   \n` : tail };
  });
  return function* (frames: Iterable<Points>): Generator<string> {
    for (const [index, name] of domains.entries()) yield `${DOMAIN_REMARK} ${index} ${name}\n`;
    let model = 0;
    for (const points of frames) {
      const place = (atom: number): string =>
        fixed(points[3 * atom], 8, 3) + fixed(points[3 * atom + 1], 8, 3) + fixed(points[3 * atom + 2], 8, 3);
      yield `MODEL     ${String(++model).padStart(4)}\n`;
      yield lines.map(({ head, tail }, atom) => head + place(atom) + tail).join("");
      yield "ENDMDL\n";
    }
    yield "END   \n";
  };
}
