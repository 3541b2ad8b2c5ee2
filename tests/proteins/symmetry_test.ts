import assert from "node:assert/strict";
import { largestShift } from "../../proteins/geometry/points.ts";
import { pairStructures } from "../../proteins/pairing/pair.ts";
import { applyOperator, Lattice } from "../../proteins/reading/operators.ts";
import { crystalOperators } from "../../proteins/reading/space_groups.ts";
import { parseStructure } from "../../proteins/reading/structure.ts";
import { atomsIn, hetero, record, structures } from "./molecules.ts";
import { helix, peptide } from "./peptides.ts";

function cryst1(lengths: number[], angles: number[], group: string) {
  const columns = (values: number[], width: number) =>
    values.map((value) => value.toFixed(2).padStart(width)).join("");
  return `CRYST1${columns(lengths, 9)}${columns(angles, 7)} ${group}\n`;
}

function moved(text: string, move: (position: number[]) => number[]) {
  return text.replaceAll(
    /^((?:ATOM {2}|HETATM).{24})(.{24})/gm,
    (_, head, place) =>
      head + move(place.match(/.{8}/g).map(Number)).map((value) => value.toFixed(3).padStart(8)).join(""),
  );
}

const MONOMER = peptide(helix(20), { pose: [28, 0, 6, 0, 0, 0, 1] });
/** A half turn about the line x = 20, z = 0, which is a twofold axis of C2 when a is 40. */
const TWOFOLD = [-1, 0, 0, 40, 0, 1, 0, 0, 0, 0, -1, 0];
const DIMER = MONOMER +
  moved(MONOMER, (point) => applyOperator(TWOFOLD, point)).replaceAll(/^(.{21})A/gm, "$1B");

const REMARKS = `REMARK 350 BIOMOLECULE: 1
REMARK 350 APPLY THE FOLLOWING TO CHAINS: A
REMARK 350   BIOMT1   1  1.000000  0.000000  0.000000        0.00000
REMARK 350   BIOMT2   1  0.000000  1.000000  0.000000        0.00000
REMARK 350   BIOMT3   1  0.000000  0.000000  1.000000        0.00000
REMARK 350   BIOMT1   2 -1.000000  0.000000  0.000000       40.00000
REMARK 350   BIOMT2   2  0.000000  1.000000  0.000000        0.00000
REMARK 350   BIOMT3   2  0.000000  0.000000 -1.000000        0.00000
`;

Deno.test("an assembly is built on request, and a missing or damaged one is refused", () => {
  assert.deepEqual(atomsIn(REMARKS + MONOMER), atomsIn(MONOMER));
  const rounded = (atoms: ReturnType<typeof atomsIn>) =>
    atoms.map(({ atom, position }) => [atom, position.map((value) => value.toFixed(3))]);
  assert.deepEqual(rounded(atomsIn(REMARKS + MONOMER, { assembly: true })), rounded(atomsIn(DIMER)));
  assert.throws(() => atomsIn(REMARKS + MONOMER, { assembly: "2" }), /has no assembly "2", only 1/);
  assert.throws(
    () => atomsIn(REMARKS.replace(/.*BIOMT3 +2.*\n/, "") + MONOMER, { assembly: true }),
    /assembly 1 is damaged/,
  );
});

Deno.test("models that lie apart are an assembly, and those of an ensemble are not", () => {
  const chains = (second: string) =>
    parseStructure(`MODEL 1\n${MONOMER}ENDMDL\nMODEL 2\n${second}ENDMDL\n`, "file", { assembly: true })
      .chains;
  assert.deepEqual(chains(moved(MONOMER, (point) => applyOperator(TWOFOLD, point))).map(({ name }) => name), [
    "A",
    "B",
  ]);
  assert.equal(chains(MONOMER).length, 1);
});

Deno.test("an mmCIF assembly is a product of operators on the units that it names", () => {
  const columns = [1, 2, 3].flatMap((i) => [...[1, 2, 3].map((j) => `matrix[${i}][${j}]`), `vector[${i}]`]);
  const text = `data_x
_pdbx_struct_assembly_gen.assembly_id 1
_pdbx_struct_assembly_gen.oper_expression '(1-2)(P)'
_pdbx_struct_assembly_gen.asym_id_list U
loop_
${["id", ...columns].map((column) => `_pdbx_struct_oper_list.${column}`).join("\n")}
1 1 0 0 0 0 1 0 0 0 0 1 0
2 ${TWOFOLD.join(" ")}
P 1 0 0 5 0 1 0 0 0 0 1 0
loop_
${
    "label_atom_id label_comp_id label_asym_id auth_asym_id auth_seq_id Cartn_x Cartn_y Cartn_z".replaceAll(
      /\w+/g,
      "_atom_site.$&",
    )
  }
CA GLY U A 1 1 2 3
CA GLY V B 1 7 8 9
`;
  const atoms = atomsIn(text, { assembly: true }).map(({ atom, position }) => `${atom.chain} ${position}`);
  assert.deepEqual(atoms, ["A 6,2,3", "C 34,2,-3"]);
});

for (
  const [source, header] of [["assembly", REMARKS], [
    "space group",
    cryst1([40, 50, 60], [90, 105, 90], "C 1 2 1"),
  ]]
) {
  Deno.test(`a file that holds half of what the other does is completed by its ${source}`, () => {
    for (const [start, end] of [[header + MONOMER, DIMER], [DIMER, header + MONOMER]]) {
      const { molecule, notes, leftOut } = pairStructures(...structures(start, end));
      assert.deepEqual([molecule.atoms.length, leftOut], [atomsIn(DIMER).length, []]);
      assert.ok(largestShift(molecule.start, molecule.end) < 0.01);
      assert.match(notes.join(), /built by its symmetry: chain B from A/);
    }
  });
}

Deno.test("no copy is made up where the crystal has none", () => {
  const { leftOut } = pairStructures(
    ...structures(cryst1([40, 50, 60], [90, 105, 90], "P 1 21 1") + MONOMER, DIMER),
  );
  assert.deepEqual(leftOut.map(({ what }) => what), ["chain B"]);
});

Deno.test("a space group has its number of operators, all of them rotations", () => {
  const [square, hexagonal] = [[90, 90, 90], [90, 90, 120]];
  const groups = [
    ["P 21", square, 2],
    ["P 41 21 2", square, 8],
    ["I 21 3", square, 24],
    ["F 41 3 2", square, 96],
    ["H 3 2", hexagonal, 18],
    ["R 3", hexagonal, 9],
    ["P 65 2 2", hexagonal, 12],
    ["P -1", square, 0],
  ] as const;
  for (const [spaceGroup, angles, count] of groups) {
    const operators = crystalOperators({ lengths: [50, 50, 50], angles, spaceGroup });
    assert.equal(operators.length, count, spaceGroup);
    for (const operator of operators) {
      const [origin, point] = [[0, 0, 0], [2, 3, 6]].map((point) => applyOperator(operator, point));
      assert.ok(
        Math.abs(Math.hypot(...point.map((value, axis) => value - origin[axis])) - 7) < 1e-9,
        spaceGroup,
      );
    }
  }
});

Deno.test("chains and ions that a slanted box has wrapped are made whole and put back together", () => {
  const cell = { lengths: [70, 70, 70], angles: [60, 60, 90], spaceGroup: "P 1" };
  const { toFractional, toCartesian } = new Lattice(cell);
  const whole = peptide(helix(20), { pose: [1, -3, -9, 0, 0, 0, 1] }) +
    peptide(helix(20, 1), { chain: "B", pose: [-9, 3, -9, 0, 0, 0, 1] }) +
    hetero(record("ZN", " ZN B 301", [5, 4, -9]));
  const wrapped = cryst1(cell.lengths, cell.angles, "P 1") +
    moved(
      whole,
      (point) =>
        applyOperator(
          toCartesian,
          applyOperator(toFractional, point).map((value) => value - Math.floor(value)),
        ),
    );
  const [before, after] = [whole, wrapped].map((text) => atomsIn(text).map(({ position }) => position));
  const offsets = after.map((point, k) => point.map((value, axis) => value - before[k][axis]));
  assert.ok(
    offsets.every((offset) => offset.every((value, axis) => Math.abs(value - offsets[0][axis]) < 0.01)),
  );
  assert.match(
    parseStructure(wrapped, "box.pdb").notes.join(),
    /made whole across the periodic box: chain A, chain B/,
  );
  assert.deepEqual(parseStructure(cryst1(cell.lengths, cell.angles, "P 1") + whole, "box.pdb").notes, []);
});
