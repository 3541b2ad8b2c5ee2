import assert from "node:assert/strict";
import { generateDomains } from "../../proteins/domains_problem.ts";
import { centroid } from "../../planner/geometry/poses.ts";
import { loadProblem } from "../../problems/load.ts";
import { parseStructure } from "../../proteins/reading/structure.ts";
import { checkPdbOutput, formatPdbTrajectory } from "../../proteins/trajectory.ts";
import { harrier, withTempDir } from "../support/cli.ts";
import { atomsIn, conformation, fourDomains, record } from "./molecules.ts";

function still(text: string, domains?: string[]) {
  const structure = parseStructure(text, "a.pdb", { hydrogens: true });
  const problem = generateDomains(structure, structure, { domains });
  return { problem, atoms: atomsIn(text), start: problem.robots.map(({ start }) => start) };
}

type Atoms = { position: number[] }[];
const shifts = (a: Atoms, b: Atoms) =>
  a.map(({ position }, k) => Math.hypot(...position.map((value, axis) => value - b[k].position[axis])));

Deno.test("atoms are written in the standard's columns, in the order of the sequence", () => {
  const { problem, start } = still(
    record("HD21", "ASN A  -3", [-120.5, 0, 1]) + record(" CA", "GLY A  52B", [0, 0, 0]) +
      record("CA", " CA A 300", [9, 0, 0]).replace("ATOM  ", "HETATM"),
    ["52", "-3,300"],
  );
  assert.deepEqual(formatPdbTrajectory(problem, [start]).split("\n").slice(0, 6), [
    "MODEL        1",
    "ATOM      1 HD21 ASN A  -3    -120.500   0.000   1.000  1.00  1.00           H",
    "ATOM      2  CA  GLY A  52B      0.000   0.000   0.000  1.00  0.00           C",
    "HETATM    3 CA    CA A 300       9.000   0.000   0.000  1.00  1.00          CA",
    "TER   ",
    "ENDMDL",
  ]);
});

Deno.test("no atom jumps between frames, over long, short, turning and idle edges", () => {
  const { problem, start, atoms } = still(conformation([[0, 0, 0, 0, 0, 0, 1]], 8));
  const path = [start, start, [[20, 0, 0, 0, 0, 0, 1]], [[20, 0.1, 0, 0, 0, 0, 1]], [[
    20,
    0,
    0,
    0.8,
    0,
    0,
    -0.6,
  ]]];
  const text = formatPdbTrajectory(problem, path);
  const frames = text.split("ENDMDL").slice(0, -1).map((model) => atomsIn(model));
  assert.deepEqual(frames[0], atoms);
  for (let k = 1; k < frames.length; k++) {
    const jump = Math.max(...shifts(frames[k - 1], frames[k]));
    assert.ok(jump > 0.1 && jump < 0.502, `frame ${k} moves an atom by ${jump}`);
  }
});

Deno.test("a long chain name gets a free letter, and what the format cannot hold is refused", async () => {
  const { problem, start } = still(
    record(" CA", "GLY A   1", [0, 0, 0]) + record(" CA", "GLY C   1", [9, 0, 0]),
  );
  problem.robots[1].atoms![0].chain = "AA";
  assert.match(formatPdbTrajectory(problem, [start]), /GLY B {3}1 .* AA {3}C\n/);
  problem.robots[1].atoms![0].number = -1000;
  assert.throws(() => checkPdbOutput(problem), /cannot hold atom CA of GLY AA:-1000/);
  const cradle = await loadProblem("cradle-9");
  assert.throws(() => checkPdbOutput(cradle), { name: "InputError", message: /robot 0 has no atoms/ });
});

Deno.test("5,000 atoms in four domains go from two PDB files to a verified motion that reads back", () =>
  withTempDir(async (cwd) => {
    const { start, end } = fourDomains();
    await Deno.writeTextFile(`${cwd}/open.pdb`, start);
    await Deno.writeTextFile(`${cwd}/closed.pdb`, end);
    const run = async (line: string) => {
      const { code, stderr } = await harrier(line.split(" "), { cwd });
      assert.equal(code, 0, stderr);
    };
    await run("generate domains open.pdb closed.pdb --out p.json");
    await run("plan p.json --shorten 0 --time-limit 300 --out result.json");
    await run("verify p.json result.json");
    await run("plan p.json --shorten 0 --time-limit 300 --out motion.pdb");

    const text = await Deno.readTextFile(`${cwd}/motion.pdb`);
    const { models } = parseStructure(text, "motion.pdb");
    const [first, last] = [atomsIn(text), atomsIn(text, { model: models })];
    assert.ok(first.length === 5000 && models > 50);
    assert.deepEqual(first, atomsIn(start));
    const deviation = Math.hypot(...shifts(last, atomsIn(end))) / Math.sqrt(5000);
    assert.ok(
      Math.abs(deviation - 0.2 * Math.sqrt(3)) < 0.01,
      `the last model is ${deviation} from the goal`,
    );
  }));

Deno.test("a domain that ends where it starts is shown still, and the others keep their places against it", () => {
  const { problem, start } = still(conformation([[0, 0, 0, 0, 0, 0, 1], [30, 0, 0, 0, 0, 0, 1]], 8));
  const wander = [[5, 40, 0, 0, 0.6, 0, 0.8], [35, 40, 9, 0, 0, 0, 1]];
  const frames = formatPdbTrajectory(problem, [start, wander, start]).split("ENDMDL").slice(0, -1).map((
    model,
  ) => atomsIn(model));
  const moves = frames.map((frame) => shifts(frames[0], frame));
  assert.ok(moves.every((frame) => frame.slice(0, 40).every((move) => move < 0.002)));
  const middle = (atoms: Atoms) => centroid(atoms.map(({ position }) => position));
  const gaps = frames.map((frame) =>
    shifts([{ position: middle(frame.slice(0, 40)) }], [{ position: middle(frame.slice(40)) }])[0]
  );
  assert.ok(
    Math.abs(Math.max(...gaps) - Math.hypot(30, 9)) < 0.05,
    `the domains part by ${Math.max(...gaps)}`,
  );
});
