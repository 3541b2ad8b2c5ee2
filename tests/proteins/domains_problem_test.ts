import assert from "node:assert/strict";
import { type DomainsOptions, generateDomains } from "../../proteins/domains_problem.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { plan } from "../../planner/run/plan.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { vanDerWaalsRadius } from "../../proteins/reading/elements.ts";
import { formatPdbTrajectory } from "../../proteins/trajectory.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { placePoint, shapeDistance } from "../support/shape_distance.ts";
import { atomsIn, caseStructures, conformation, record, structures } from "./molecules.ts";
import { helix, hinged, peptide } from "./peptides.ts";
import { checkEnds } from "../../experiments/campaigns/trials.ts";

function generate(start: string, end: string, options: DomainsOptions = {}) {
  const lines: string[] = [];
  const problem = generateDomains(...structures(start, end), {
    ...options,
    onReport: (line) => lines.push(line),
  });
  return { problem, report: lines.join("\n") };
}

const at = (x: number, rotation = [0, 0, 0, 1]) => [x, 0, 0, ...rotation];
const near = (a: number[], b: number[], within: number) =>
  a.every((value, k) => Math.abs(value - b[k]) < within);
const APART = conformation([at(0), at(40)], 20);

Deno.test("each chain becomes a robot whose poses put its atoms where the files have them", () => {
  const end = conformation([at(50, [0.6, 0, 0, 0.8]), at(-9, [0, 0, 1, 0])], 20);
  const { problem, report } = generate(APART, end);
  for (const [text, pose] of [[APART, "start"], [end, "goal"]] as const) {
    const placed = problem.robots.flatMap((robot) =>
      (robot.shape as { balls: number[][] }).balls.map((ball) => placePoint(ball, robot[pose] as number[]))
    );
    assert.ok(atomsIn(text).every(({ position }, k) => near(position, placed[k], 0.002)));
  }
  assert.match(report, /domain B: 100 atoms, RMSD 0\.00[01] Å/);
  // Noise of 0.3 on each of three axes is a deviation of about 0.52.
  assert.match(
    generate(APART, conformation([at(0), at(40)], 20, 0.3)).report,
    /A: 100 atoms, RMSD 0\.(4[6-9]|5)/,
  );
});

Deno.test("aligning on a domain leaves it in place and carries the others along", () => {
  const turned = conformation([at(7, [0, 0, 1, 0]), at(-33, [0, 0, 1, 0])], 20);
  for (const { start, goal } of generate(APART, turned, { align: "A" }).problem.robots) {
    assert.ok(near(start, goal as number[], 0.005));
  }
});

Deno.test("the advised radius scale frees the start and the goal, and the next one up does not", () => {
  const touching = conformation([at(0), at(15, [0, 0.6, 0, 0.8])], 20);
  const { problem, report } = generate(APART, touching, { radiusScale: "auto" });
  const advised = Number(/radius scale ([\d.]+);/.exec(report)![1]);
  assert.match(report, /tightest contact at the goal: \w+ of ALA A:\d+ in domain A and/);
  assert.throws(
    () => generate(APART, touching, { radiusScale: 1 }),
    new RegExp(`--radius-scale ${advised} frees`),
  );
  assert.throws(() => generate(APART, touching, { radiusScale: advised + 0.01 }), /collide/);
  checkEnds(compileScene(problem));
  const [a, b] = problem.robots;
  const gap = shapeDistance(a.shape, a.goal as number[], b.shape, b.goal as number[]);
  assert.ok(gap >= 0.1 && gap < 0.101 + 0.01 * 3.4, `the gap is ${gap}`);
});

const chain = (numbers: string[], residue = "GLY") =>
  numbers.map((number, k) => record(" CA", `${residue} A${number.padStart(5)}`, [9 * k, k * k, 0])).join("");
const NUMBERED = chain(["-2 ", "-1 ", "52 ", "52A", "52B", "53 ", "60 "]);

Deno.test("domains are chains and residue ranges, with negative numbers and insertion codes", () => {
  const members = (...domains: string[]) =>
    generate(NUMBERED, NUMBERED, { domains }).problem.robots
      .map(({ name, atoms }) => `${name}: ${atoms!.map(({ number, insertion = "" }) => number + insertion)}`);
  assert.deepEqual(members("core=A:-2--1, 60", "52-52"), ["core: -2,-1,60", "52-52: 52,52A,52B"]);
  assert.deepEqual(members("A:1-52A", "A:52b-53"), ["A:1-52A: 52,52A", "A:52b-53: 52B,53"]);
  assert.throws(() => members("A", "A:60"), /"A" and "A:60" both hold GLY A:60/);
  assert.throws(() => members("B:1-9"), /no chain "B" in common, only A/);
  assert.throws(() => members("A:70-80"), /no atom in common in A:70-80/);
  assert.throws(() => members("A:1..9"), /expected residues such as/);
  assert.throws(() => members("x=52", "x=53"), /two domains are named "x"/);
  assert.throws(() => generate(APART, APART, { domains: ["1-5"] }), /say which chain/);
});

const radiusScales = ({ robots }: Problem) =>
  robots.flatMap(({ shape, atoms }) =>
    (shape as { balls: number[][] }).balls.map((ball, k) => ball[3] / vanDerWaalsRadius(atoms![k].element))
  );

Deno.test("a side chain that differs between the files is left out by name, and shrinks nothing", () => {
  const lines: string[] = [];
  const problem = generateDomains(...caseStructures("rotamer-shrinks-all-radii"), {
    onReport: (line) => lines.push(line),
  });
  assert.deepEqual(radiusScales(problem), Array(96).fill(1));
  assert.match(lines.join("\n"), /left out as flexible.* B:6/);
});

Deno.test("with no definitions a chain is parted at its hinge, and its larger part ends where it starts", () => {
  const { problem, report } = generate(hinged(0), hinged(60, [9, 9, 9, 0.6, 0, 0, 0.8]));
  assert.match(report, /domain A1: .*\(A:1-3[0-2]\)\ndomain A2: .*\(A:3[1-3]-55\)/);
  assert.ok(near(problem.robots[0].start, problem.robots[0].goal as number[], 0.05));
  assert.equal(problem.tethers!.length, 1);
});

Deno.test("a flapping tail does not drag its chain's goal along", () => {
  const tailed = (psi: number) =>
    peptide([...helix(40), ...helix(7, 1).map((shape) => ({ ...shape, phi: -100, psi }))]);
  const { problem: { robots: [{ start, goal }] }, report } = generate(tailed(140), tailed(10));
  assert.match(report, /flexible, and left out of the fits: A:4\d-47/);
  assert.ok(near(start, goal as number[], 0.2), `${start} goes to ${goal}`);
});

Deno.test("ranges that cut a peptide bond keep radii of 0.7, and a tether takes the bond's place", async () => {
  const { problem } = generate(hinged(0), hinged(60), { domains: ["1-31", "32-55"] });
  assert.ok(radiusScales(problem).every((scale) => scale > 0.6999));
  assert.deepEqual(problem.tethers!.map(({ robots, length }) => [robots, length]), [[[0, 1], 11.4]]);
  const { path } = await plan(problem, { shorten: 0, timeLimit: 300 });
  assert.ok(verifyPath(problem, path).valid);
});

Deno.test("a planned hinge never stretches its linker beyond two steps of the chain", async () => {
  const problem = generateDomains(...caseStructures("hinge-stretches-linker"), {
    domains: ["1-12", "14-37"],
  });
  const { path } = await plan(problem, { shorten: 0, timeLimit: 300 });
  const models = formatPdbTrajectory(problem, path).split("ENDMDL").slice(0, -1);
  assert.ok(models.length > 20);
  for (const model of models) {
    const [a, b] = atomsIn(model).filter(({ atom }) => atom.name === "CA" && [12, 14].includes(atom.number));
    assert.ok(Math.hypot(...a.position.map((value, axis) => value - b.position[axis])) < 7.602);
  }
});
