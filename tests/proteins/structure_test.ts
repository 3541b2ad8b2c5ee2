import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { decodeHybrid36, encodeHybrid36 } from "../../proteins/reading/hybrid36.ts";
import { residueKey } from "../../proteins/reading/model.ts";
import { parseStructure, readStructure, type StructureOptions } from "../../proteins/reading/structure.ts";
import { withTempDir } from "../support/cli.ts";
import { atomsIn as read, CASES, hetero, record } from "./molecules.ts";

const summary = (text: string, options?: StructureOptions) =>
  read(text, options).map(({ atom, position }) => `${residueKey(atom)} ${atom.name} ${position[0]}`);

const PDB = `HEADER    A TEST
ATOM      1  N   GLY A  -1    -111.104-106.134  -6.504  1.00  0.00           N
ANISOU    1  N   GLY A  -1     2406   1892   1614    198    519   -328       N
ATOM      2  CA ASER A  52B      1.000   2.000   3.000  0.40  0.00           C
ATOM      3  CA BSER A  52B      1.500   2.000   3.000  0.60  0.00           C
ATOM      4  O5'  DA B   7       4.000   5.000   6.000  1.00  0.00           O1-
TER
HETATM    5 ZN    ZN A 300       7.000   8.000   9.000  1.00  0.00          ZN
HETATM    6  O   HOH A 401       0.000   0.000   0.000  1.00  0.00           O
END
`;

const CIF = `data_test
_struct.title
;A title that mentions
loop_
_atom_site.id 'and never closes a quote
;
LOOP_
_atom_site.Cartn_x _atom_site.Cartn_y _atom_site.Cartn_z
_atom_site.group_PDB _atom_site.type_symbol _atom_site.label_atom_id _atom_site.label_alt_id
_atom_site.label_comp_id _atom_site.label_asym_id _atom_site.label_seq_id
_atom_site.pdbx_PDB_ins_code _atom_site.occupancy _atom_site.auth_seq_id _atom_site.auth_asym_id
_atom_site.pdbx_PDB_model_num
-111.104 -106.134 -6.504 ATOM N N . GLY X 1 ? 1 -1 A 1
1 2 3 ATOM C CA A SER X 2 B 0.4 52 A 1 # the minor conformer
1.5 2 3 ATOM C 'CA' B SER
  X 2 B 0.6 52 A 1
4 5 6 ATOM O "O5'" . DA Y 1 ? 1 7 B 1
7 8 9 HETATM Zn ZN . ZN Z . ? 1 300 A 1
0 0 0 HETATM O O . HOH W . ? 1 401 A 1
42 0 0 ATOM N N . GLY X 1 ? 1 -1 A 2
#
loop_
_atom_site_anisotrop.id
1
`;

Deno.test("PDB and mmCIF give the same atoms, without water or minor conformers", () => {
  assert.deepEqual(summary(PDB), ["A:-1 N -111.104", "A:52B CA 1.5", "A:300 ZN 7", "B:7 O5' 4"]);
  assert.deepEqual(read(CIF), read(PDB));
});

Deno.test("a file reads the same gzipped, in UTF-16, with CRLF, or with a Latin-1 remark", () =>
  withTempDir(async (dir) => {
    const forms = [
      gzipSync(CIF),
      Buffer.from(`\uFEFF${PDB}`, "utf16le"),
      Buffer.from(`\uFEFF${CIF.replaceAll("\n", "\r\n")}`),
      Buffer.from(`REMARK   2 1.8 Å\n${PDB}`, "latin1"),
    ];
    for (const bytes of forms) {
      await Deno.writeFile(`${dir}/é 1.ENT`, bytes);
      const { chains } = await readStructure(`${dir}/é 1.ENT`);
      assert.deepEqual(
        chains.flatMap(({ residues }) =>
          residues.flatMap(({ atoms }) => atoms.map(({ position }) => position))
        ),
        read(PDB).map(({ position }) => position),
      );
    }
    await Deno.writeFile(`${dir}/cut.gz`, gzipSync(PDB).subarray(0, 60));
    await assert.rejects(readStructure(`${dir}/cut.gz`), { name: "InputError", message: /damaged/ });
  }));

Deno.test("a residue keeps one conformer whole, even when the other is another amino acid", () => {
  const text = record(" N", "SER A   1", [0, 0, 0]) +
    record(" CB A", "SER A   1", [1, 0, 0], 0.5) + record(" CB B", "SER A   1", [2, 0, 0], 0.4) +
    record(" OG A", "SER A   1", [3, 0, 0], 0.5) + record(" OG B", "SER A   1", [4, 0, 0], 0.6) +
    record(" CG A", "PRO A   2", [5, 0, 0], 0.3) + record(" OG B", "SER A   2", [6, 0, 0], 0.7);
  assert.deepEqual(summary(text), ["A:1 N 0", "A:1 CB 1", "A:1 OG 3", "A:2 OG 6"]);
});

Deno.test("without an element column, names tell carbon from calcium and hydrogen from mercury", () => {
  const cases = "CA/ALA/C CA/CA/CA HG/SER/H HG/HG/HG 1HB/ALA/H HD21/ASN/H SE/MSE/SE NA/HEM/N FE/HEM/FE " +
    "NA+/NA+/NA SOD/SOD/NA CL2/LIG/CL CD1/LEU/C D/ALA/H";
  for (const [name, residue, element] of cases.split(" ").map((entry) => entry.split("/"))) {
    const line = record(name, `${residue.padStart(3)} A   1`, [0, 0, 0]).slice(0, 54);
    assert.equal(read(line, { hydrogens: true })[0].atom.element, element, `${name} of ${residue}`);
  }
});

const residueNames = (
  text: string,
  options?: StructureOptions,
) => [...new Set(read(text, options).map(({ atom }) => atom.residue))];

Deno.test("hydrogens go unless asked for", () => {
  const text = record(" CA", "GLY A   1", [0, 0, 0]) + record(" H", "GLY A   1", [1, 0, 0]);
  assert.deepEqual([summary(text), summary(text, { hydrogens: true })], [["A:1 CA 0"], [
    "A:1 CA 0",
    "A:1 H 1",
  ]]);
});

Deno.test("a ligand is told from a residue by its bonds, not by its atoms' names or its records", () => {
  const ligands = Deno.readTextFileSync(`${CASES}/ligands.pdb`);
  assert.deepEqual(residueNames(ligands), ["GLY", "AMP", "SAH"]);
  assert.deepEqual(residueNames(ligands, { ligands: false }), ["GLY"]);

  const backbone = (residue: string, x: number) =>
    [" N", " CA", " C"].map((name, k) => record(name, residue, [x + 1.4 * k, 0, 0])).join("");
  const chain = backbone("GLY A   1", 0) + hetero(backbone("XYZ A   2", 4.2) + backbone("GLU A 301", 20)) +
    record(" C1", "LIG A 302", [30, 0, 0]);
  assert.deepEqual(residueNames(chain, { ligands: false }), ["GLY", "XYZ"]);
});

Deno.test("chains are split by segment, by TER and where the numbers restart, but not at a gap", () => {
  const chains = (text: string) =>
    parseStructure(text, "file").chains.map(({ name, residues }) =>
      `${name}:${residues.map(({ number }) => number)}`
    );
  const run = (letter: string, numbers: number[], segment = "") =>
    numbers.map((number) =>
      `${
        record(" CA", `GLY ${letter}${String(number).padStart(4)}`, [number, 0, 0]).slice(0, 72)
      }${segment}\n`
    ).join("");
  assert.deepEqual(chains(run("P", [1, 2], "PROA") + run("P", [1, 2], "PROB")), ["PROA:1,2", "PROB:1,2"]);
  assert.deepEqual(chains(`${run(" ", [1, 2])}TER\n${run(" ", [3, 4])}`), ["A:1,2", "B:3,4"]);
  assert.deepEqual(chains(`${run("B", [1, 2])}TER\n${run("B", [1, 2])}${run("A", [5])}`), [
    "B:1,2",
    "C:1,2",
    "A:5",
  ]);
  assert.deepEqual(chains(run(" ", [1, 2, 1, 2])), ["A:1,2", "B:1,2"]);
  assert.deepEqual(chains(`${run("A", [1, 2])}TER\n${run("A", [7, 8])}`), ["A:1,2,7,8"]);
});

Deno.test("residue numbers above 9999 are read in hybrid-36 and in five columns", () => {
  const numbers = ["9999 ", "A000 ", "A00Z ", "ZZZZ ", "a000 ", "12345"];
  const atoms = read(numbers.map((number) => record(" CA", `GLY A${number}`, [0, 0, 0])).join(""));
  assert.deepEqual(atoms.map(({ atom }) => atom.number), [
    9999,
    10_000,
    10_035,
    1_223_055,
    1_223_056,
    12_345,
  ]);
  for (const number of [-999, 0, 9999, 10_000, 1_223_055, 1_223_056, 2_436_111]) {
    assert.equal(Number(decodeHybrid36(encodeHybrid36(number, 4)!.trim(), 4)), number);
  }
  assert.deepEqual([encodeHybrid36(-1000, 4), encodeHybrid36(2_436_112, 4)], [undefined, undefined]);
});

Deno.test("segments stand in for blank chains, and a simulation's water may overflow its columns", () => {
  const inSegment = (segment: string) => `${record(" CA", "GLY     1", [0, 0, 0]).slice(0, 72)}${segment}\n`;
  const water = record(" OH2", "TIP3 ****", [1, 1, 1]);
  assert.deepEqual(summary(inSegment("PROA") + inSegment("PROB") + water), ["PROA:1 CA 0", "PROB:1 CA 0"]);
  assert.deepEqual(summary(inSegment("1ABC")), [":1 CA 0"]);
});

Deno.test("a model is picked by its place in the file", () => {
  const [first, second] = [1, 2].map((x) => record(" CA", "GLY A   1", [x, 0, 0]));
  for (
    const text of [`MODEL 0\n${first}ENDMDL\nMODEL 1\n${second}ENDMDL\nEND\n`, `${first}END\n${second}END\n`]
  ) {
    assert.deepEqual([summary(text), summary(text, { model: 2 })], [["A:1 CA 1"], ["A:1 CA 2"]]);
  }
  assert.deepEqual(summary(CIF, { model: 2 }), ["A:-1 N 42"]);
  assert.throws(() => read(CIF, { model: 3 }), /has no model 3; it holds 2/);
});

Deno.test("a damaged or ambiguous structure is refused with its line", () => {
  const line = record(" CA", "GLY A   1", [1, 2, 3]);
  const cases: [string, RegExp][] = [
    ["<html>Not found</html>", /neither the ATOM records/],
    [line + line, /line 2: atom CA of GLY A:1 is also on line 1/],
    [line + line.slice(0, 52), /line 2: expected x, y and z in columns/],
    [line.replace("GLY", "GLY "), /line 1: expected x, y and z in columns/],
    [line.replaceAll(/ +/g, "\t"), /line 1: expected x, y and z in columns/],
    [` ${line}`, /line 1: .* column 1/],
    [line.replace("A   1", "A****"), /line 1: expected a residue number, got "\*\*\*\*"/],
    [CIF.replace("4 5 6", "4 ? 6"), /line 17: expected the y coordinate/],
    [CIF.replace("? 1 7 B 1", "? 1 7 B x"), /line 17: expected a model number/],
    [CIF.slice(0, CIF.indexOf("HOH")), /line 19: the last atom_site row has 7 of 15 values/],
  ];
  for (const [text, message] of cases) assert.throws(() => read(text), { name: "InputError", message });
});

Deno.test("an atom whose serial number runs into the record's name is still read", () => {
  assert.deepEqual(summary(PDB.replace("ATOM      1", "ATOM1000001")), summary(PDB));
});
