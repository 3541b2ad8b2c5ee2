import assert from "node:assert/strict";
import { indicesFrom, largestShift } from "../../proteins/geometry/points.ts";
import { rmsdAfter, superpose } from "../../proteins/geometry/superposition.ts";
import { type Pairing, type PairingOptions, pairStructures } from "../../proteins/pairing/pair.ts";
import { matchSymmetricAtoms } from "../../proteins/pairing/symmetric_atoms.ts";
import { caseStructures, hetero, record, structures } from "./molecules.ts";
import { helix, peptide, type Shape } from "./peptides.ts";

const pair = (start: string, end: string, options?: PairingOptions) =>
  pairStructures(...structures(start, end), options);
const partners = ({ chains }: Pairing) => chains.map(({ start, end }) => `${start}=${end}`).join();
const omissions = ({ leftOut }: Pairing) => leftOut.map(({ file, what }) => `${file}: ${what}`);
const at = (x: number, y = 0) => [x, y, 0, 0, 0, 0, 1];

function chainRmsds({ molecule: { atoms, start, end } }: Pairing) {
  return [...Map.groupBy(indicesFrom(0, atoms.length), (atom) => atoms[atom].chain).values()]
    .map((
      members,
    ) => [members.length, Number(rmsdAfter(superpose(start, end, members), start, end, members).toFixed(2))]);
}

for (
  const [name, expected] of [
    ["renumbered", "A=A,B=B"],
    ["one-letter-many-segments", "PROA=PROA,PROB=PROB"],
    ["ter-only-chains", "A=A,B=B"],
    ["split-by-periodic-box", "A=A,B=B"],
    ["assembly-as-models", "A=A,B=B"],
  ]
) {
  Deno.test(`${name} gives two whole chains that pair`, () => {
    const pairing = pairStructures(...caseStructures(name, { model: "all" }));
    assert.deepEqual([partners(pairing), chainRmsds(pairing), pairing.leftOut], [
      expected,
      [[48, 0], [48, 0]],
      [],
    ]);
  });
}

Deno.test("a blank chain pairs with a named one", () => {
  const pairing = pairStructures(...caseStructures("chain-renamed"));
  assert.deepEqual([partners(pairing), pairing.molecule.atoms.length], ["=A", 96]);
});

Deno.test("identical chains pair by where they are, unless they are paired by hand", () => {
  const pairing = pairStructures(...caseStructures("swapped-identical-chains"));
  assert.equal(partners(pairing), "A=A,B=C,C=B");
  assert.ok(largestShift(pairing.molecule.start, pairing.molecule.end) < 2);

  const byHand = (chains: string) =>
    pairStructures(...caseStructures("swapped-identical-chains"), { chains });
  assert.deepEqual([partners(byHand("A, B=B")), omissions(byHand("A, B=B"))], ["A=A,B=B", [
    "a.pdb: chain C",
    "b.pdb: chain C",
  ]]);
  assert.throws(() => byHand("A=D"), /b.pdb has no chain "D", only A, C, B/);
  assert.throws(() => byHand("A=B,C=B"), /a chain is named twice/);
  assert.throws(() => byHand("A=B=C"), /expected pairs such as A=B/);
});

const without = (text: string, test: (number: number) => boolean) =>
  text.split(/^/m).filter((line) => !line.startsWith("ATOM") || !test(Number(line.slice(22, 26)))).join("");

Deno.test("residues pair by sequence across tags, gaps, mutations and other numbers, and the rest is named", () => {
  const shapes = helix(40);
  const mutant = shapes.with(30, {
    ...shapes[30],
    name: shapes[30].name === "ALA" ? "SER" : "ALA",
    chi: [60],
  });
  const start = without(peptide(shapes), (number) => number >= 10 && number <= 13);
  const pairing = pair(start, without(peptide(mutant, { chain: "X", first: 6 }), (number) => number < 9));
  assert.ok(largestShift(pairing.molecule.start, pairing.molecule.end) < 0.01);
  assert.deepEqual(omissions(pairing).filter((what) => what.includes("residues")), [
    "a.pdb: residues A:1-3",
    "b.pdb: residues X:15-18",
  ]);
  assert.match(omissions(pairing).join(), /atoms .* of \w+ (A:31|X:36)/);
  assert.match(pairing.notes.join(), /residues that differ: \w+ A:31 is then (ALA|SER)$/);
  assert.deepEqual(pairing.molecule.residues.map(({ steps }) => steps).filter((steps) => steps !== 1), [
    0,
    5,
  ]);
});

Deno.test("the stubs of a loop that each file has lost another part of do not pair", () => {
  const names = ["LYS", "ASP", "VAL", "ALA", "SER", "VAL"] as const;
  const whole = peptide([
    ...helix(15),
    ...names.map((name) => ({ name, phi: -60, psi: -45, chi: [180, 180] })),
    ...helix(15, 1),
  ]);
  const lacking = (first: number, last: number) =>
    without(whole, (number) => number >= first && number <= last);
  const pairing = pair(
    lacking(19, 27),
    without(lacking(12, 18), (number) => number > 21 && number < 28 || number > 33),
  );
  assert.ok(largestShift(pairing.molecule.start, pairing.molecule.end) < 0.01);
});

Deno.test("one chain in one file pairs with the two that the other makes of it", () => {
  const whole = peptide(helix(40)), relabel = (text: string) => text.replaceAll(/^(.{21})A/gm, "$1B");
  const halves = without(whole, (number) => number > 20) + relabel(without(whole, (number) => number <= 20));
  assert.deepEqual([partners(pair(whole, halves)), pair(whole, halves).leftOut], ["A=A,A=B", []]);
  assert.equal(partners(pair(halves, whole)), "A=A,B=A");
});

Deno.test("different molecules are refused, and pair by number on request", () => {
  const [one, other] = ["LYS", "ALA"].map((name) =>
    peptide(helix(12).map((shape) => ({ ...shape, name, chi: [180, 180] }) as Shape))
  );
  assert.throws(() => pair(one, other), { name: "InputError", message: /no sequence in common.*--chains/ });
  assert.equal(pair(one, other, { chains: "A=A" }).molecule.atoms.length, 12 * 5);
});

Deno.test("a simulation's names for residues and atoms pair with the standard ones", () => {
  const file = (residue: string, names: string[]) =>
    names.map((name, k) => record(name, `${k < 2 ? "ILE A   1" : `${residue} A   2`}`, [3 * k, 0, 0])).join(
      "",
    );
  const { molecule, leftOut, notes } = pair(
    file("HSD", ["CA", "CD", "CA", "OT1"]),
    file("HIS", ["CA", "CD1", "CA", "O"]),
  );
  assert.deepEqual([molecule.atoms.map(({ name }) => name), leftOut, notes], [
    ["CA", "CD", "CA", "OT1"],
    [],
    [],
  ]);
});

Deno.test("ligands pair by their site, whatever their numbers, and one in another site is named", () => {
  const zinc = (number: number, position: number[]) => hetero(record("ZN", ` ZN A ${number}`, position));
  const protein = peptide(helix(20));
  const pairing = pair(
    protein + zinc(301, [0, -5, 0]) + zinc(302, [8, 8, 16]) + zinc(303, [40, 0, 0]),
    protein + zinc(301, [8, 8, 16.5]) + zinc(302, [0, -5.5, 0]) + zinc(304, [-40, 0, 0]),
  );
  assert.ok(largestShift(pairing.molecule.start, pairing.molecule.end) < 0.51);
  assert.deepEqual(omissions(pairing), ["a.pdb: ligands ZN A:303", "b.pdb: ligands ZN A:304"]);
});

Deno.test("a copy that two crystals pack differently is left out by name, if a file calls it another molecule", () => {
  const crystal = (place: number[]) => peptide(helix(20)) + peptide(helix(20), { chain: "B", pose: place });
  const monomers = ["A", "B"].map((chain, k) =>
    `REMARK 350 BIOMOLECULE: ${k + 1}\nREMARK 350 APPLY THE FOLLOWING TO CHAINS: ${chain}\n`
  ).join("");
  const [one, other] = [crystal(at(15)), crystal([0, 40, 0, 0.6, 0, 0, 0.8])];
  assert.deepEqual(omissions(pair(one, monomers + other)), ["a.pdb: chain B", "b.pdb: chain B"]);
  for (
    const pairing of [
      pair(one, other),
      pair(one, monomers + one),
      pair(one, monomers + other, { keepCopies: true }),
    ]
  ) {
    assert.deepEqual([pairing.chains.length, pairing.leftOut], [2, []]);
  }
});

Deno.test("symmetric atoms whose names are swapped do not move", () => {
  const shapes = (["ALA", "ASP", "PHE", "VAL", "ALA"] as const).map((name) => ({
    name,
    phi: -120,
    psi: 130,
    chi: [-60, 80],
  }));
  const start = peptide(shapes);
  const swapped = start.replaceAll(/(?<= (OD|C[DEG]))[12]/g, (digit) => digit === "1" ? "2" : "1");
  const { molecule } = pair(start, swapped);
  assert.ok(largestShift(molecule.start, molecule.end) > 2);
  matchSymmetricAtoms(molecule);
  assert.equal(largestShift(molecule.start, molecule.end), 0);

  // A valine's methyls are not alike: to swap them for a smaller turn would turn it inside out.
  const turned = pair(start, peptide(shapes.with(3, { ...shapes[3], chi: [60] }))).molecule;
  const before = turned.end.slice();
  matchSymmetricAtoms(turned);
  assert.deepEqual(turned.end, before);
});
