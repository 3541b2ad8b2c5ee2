import assert from "node:assert/strict";
import { readBackboneMovie } from "../../proteins/viewing/backbone_movie.ts";
import { harrier, withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { atomsIn, CASES, hetero, record } from "./molecules.ts";
import { hinged } from "./peptides.ts";

const ZINC = hetero(record("ZN", " ZN A 301", [0, -5, 0], 1, "ZN"));
const [START, END] = [hinged(0) + ZINC, hinged(60) + ZINC];
const ARM = `arm" isn't' fixed`;

function withFiles(
  body: (
    morph: (line: string, ...more: string[]) => ReturnType<typeof harrier>,
    cwd: string,
  ) => Promise<void>,
) {
  return withTempDir(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/a.pdb`, START);
    await Deno.writeTextFile(`${cwd}/b.pdb`, END);
    await body((line, ...more) => harrier(["morph", ...line.split(" "), ...more], { cwd }), cwd);
  });
}

Deno.test("morph writes a movie that reads back and plays, a report, and a proof that verify accepts", () =>
  withFiles(async (morph, cwd) => {
    for (const out of ["movie.pdb", "movie.cif"]) {
      const { code, stderr } = await morph(
        `a.pdb b.pdb --out ${out} --report report.json --proof cores`,
        "--domain",
        `${ARM}=33-55`,
      );
      assert.equal(code, 0, stderr);
      assert.match(stderr, /turns by 60\.0°[^]*^proved: the cores[^]*^measured, on all/m);
      assert.deepEqual(atomsIn(await Deno.readTextFile(`${cwd}/${out}`)), atomsIn(START));

      const { domains, measured } = JSON.parse(await Deno.readTextFile(`${cwd}/report.json`));
      const movie = await readBackboneMovie(`${cwd}/${out}`);
      assert.deepEqual(Object.keys(domains[0]).slice(0, 4), ["name", "residues", "angle", "rmsd"]);
      assert.deepEqual([movie.domains, movie.frames.length], [["domain1", ARM], measured.frames]);
      assert.deepEqual(
        movie.points.map(({ domain, joined }) => [domain, joined]),
        Array.from({ length: 55 }, (_, k) => [Number(k >= 32), k > 0]),
      );
    }
    const { code, stdout } = await harrier(["verify", "cores.json", "cores.path"], { cwd });
    assert.deepEqual([code, /1 tether/.test(stdout)], [0, true]);
  }));

Deno.test("morph refuses, before any work, outputs that would destroy an input or each other", () =>
  withFiles(async (morph, cwd) => {
    const cases = [["--out b.pdb", /b.pdb: a structure is read from this file/], [
      "--out x.xyz",
      /expected a .pdb, .cif or .dcd/,
    ], ["--out x.pdb --report x.json --proof x", /two outputs have this name/]] as const;
    for (const [flags, message] of cases) {
      const { code, stderr } = await morph(`a.pdb b.pdb ${flags}`);
      assert.equal(code, 2);
      assert.match(stderr, message);
    }
    assert.deepEqual([[...Deno.readDirSync(cwd)].length, await Deno.readTextFile(`${cwd}/b.pdb`)], [2, END]);
  }));

Deno.test("--all-models reads two models as two bodies, and the movie keeps a file's segments", () =>
  withFiles(async (morph, cwd) => {
    const chainsOf = async (name: string, ...flags: string[]) => {
      await morph("--out x.pdb", `${CASES}/${name}/a.pdb`, `${CASES}/${name}/b.pdb`, ...flags);
      const lines = (await Deno.readTextFile(`${cwd}/x.pdb`)).match(/^ATOM.*/gm)!;
      return [...new Set(lines.map((line) => `${line[21]} ${line.slice(72, 76)}`.trim()))];
    };
    assert.deepEqual(await chainsOf("assembly-as-models", "--all-models"), ["A", "B"]);
    assert.deepEqual(await chainsOf("one-letter-many-segments"), ["P PROA", "P PROB"]);
  }));

/**
 * Each prints, for each file, its frames, its atoms, the last residue's name, and where the last C-alpha
 * ends.
 */
const READERS = {
  mdanalysis: `
import MDAnalysis
for files in (["x.pdb"], ["x.topology.pdb", "x.dcd"]):
    movie = MDAnalysis.Universe(*files)
    movie.trajectory[-1]
    print("read", len(movie.trajectory), len(movie.atoms), movie.residues[-1].resname, *movie.select_atoms("resid 55 and name CA").positions[0])`,
  pymol: `
from pymol import cmd
for files in (["x.pdb"], ["x.cif"], ["x.topology.pdb", "x.dcd"]):
    cmd.delete("all")
    cmd.load(files[0], "movie")
    for more in files[1:]: cmd.load_traj(more, "movie", state=1)
    frames = cmd.count_states("movie")
    print("read", frames, cmd.count_atoms("movie", state=frames), cmd.get_model("resi 301").atom[0].resn, *cmd.get_coords("resi 55 and name CA", frames)[0])`,
};

Deno.test({
  name: "MDAnalysis and PyMOL read the movie in each format that they know",
  ignore: lacks("mdanalysis") || lacks("pymol"),
  fn: () =>
    withFiles(async (morph, cwd) => {
      for (const out of ["x.pdb", "x.cif", "x.dcd"]) {
        assert.equal((await morph(`a.pdb b.pdb --out ${out}`)).code, 0);
      }
      const frames = (await Deno.readTextFile(`${cwd}/x.pdb`)).match(/^MODEL/gm)!.length;
      const goal = atomsIn(END).findLast(({ atom }) => atom.name === "CA")!.position;
      // Debian's modules belong to its own interpreter, which need not be the first on the PATH.
      const { stdout, stderr } = await new Deno.Command("/usr/bin/python3", {
        args: ["-c", Object.values(READERS).join("")],
        cwd,
      }).output();
      const rows = new TextDecoder().decode(stdout).match(/^read .*/gm)?.map((line) =>
        line.split(" ").slice(1)
      );
      assert.equal(rows?.length, 5, new TextDecoder().decode(stderr));
      for (const [states, atoms, residue, ...place] of rows!) {
        assert.deepEqual([Number(states), Number(atoms), residue], [frames, atomsIn(START).length, "ZN"]);
        assert.ok(
          place.every((value, axis) => Math.abs(Number(value) - goal[axis]) < 0.2),
          `${place} is not ${goal}`,
        );
      }
    }),
});
