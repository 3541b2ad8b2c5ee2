import assert from "node:assert/strict";
import { type DomainsOptions, generateDomains } from "../../proteins/domains_problem.ts";
import { parseStructure } from "../../proteins/structure.ts";
import { superpose } from "../../proteins/superposition.ts";
import { Random } from "../../planner/sampling/random.ts";
import { compileScene } from "../../planner/run/compile_scene.ts";
import { placePoint, shapeDistance } from "../support/shape_distance.ts";
import { conformation, record } from "./molecules.ts";

function generate(start: string, end: string, options: DomainsOptions = {}) {
  const lines: string[] = [];
  const problem = generateDomains(parseStructure(start, "a.pdb"), parseStructure(end, "b.pdb"), {
    ...options,
    onReport: (line) => lines.push(line),
  });
  return { problem, report: lines.join("\n") };
}

const at = (x: number, rotation = [0, 0, 0, 1]) => [x, 0, 0, ...rotation];
const near = (a: number[], b: number[], within: number) =>
  a.every((value, k) => Math.abs(value - b[k]) < within);
const APART = conformation([at(0), at(40)], 20);

Deno.test("superposition recovers any rigid motion, also of one, two or three points (seed 1)", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 300; trial++) {
    const point = () => [0, 1, 2].map(() => 30 * random.normal());
    const rotation = Float64Array.of(0, 1, 0, 0);
    if (trial % 7) random.rotation(rotation, 0);
    const pose = [...point(), ...rotation];
    const from = Array.from({ length: 1 + trial % 6 }, point);
    const fit = superpose(from, from.map((p) => placePoint(p, pose)));
    assert.ok(fit.rmsd < 1e-9 && from.every((p) => near(placePoint(p, fit.pose), placePoint(p, pose), 1e-9)));
  }
});

Deno.test("superposition does not mirror: a flipped axis leaves its deviation", () => {
  const points = [[3, 0, 0], [-3, 0, 0], [0, 2, 0], [0, -2, 0], [0, 0, 1], [0, 0, -1]];
  const { rmsd } = superpose(points, points.map(([x, y, z]) => [x, y, -z]));
  assert.ok(Math.abs(rmsd - Math.sqrt(8 / 6)) < 1e-12);
});

Deno.test("each chain becomes a robot whose poses put its atoms where the files have them", () => {
  const end = conformation([at(50, [0.6, 0, 0, 0.8]), at(-9, [0, 0, 1, 0])], 20);
  const { problem, report } = generate(APART, end);
  for (const [text, pose] of [[APART, "start"], [end, "goal"]] as const) {
    const placed = problem.robots.flatMap((robot) =>
      (robot.shape as { balls: number[][] }).balls.map((ball) => placePoint(ball, robot[pose]))
    );
    assert.ok(parseStructure(text, "").atoms.every(({ position }, k) => near(position, placed[k], 0.002)));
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
    assert.ok(near(start, goal, 0.005));
  }
});

Deno.test("the advised radius scale frees the start and the goal, and the next one up does not", () => {
  const touching = conformation([at(0), at(14, [0, 0.6, 0, 0.8])], 20);
  const { problem, report } = generate(APART, touching, { radiusScale: "auto" });
  const advised = Number(/radius scale ([\d.]+);/.exec(report)![1]);
  assert.match(report, /tightest contact at the goal: \w+ of ALA A:\d+ in domain A and/);
  assert.throws(() => generate(APART, touching), new RegExp(`--radius-scale ${advised} frees`));
  assert.throws(() => generate(APART, touching, { radiusScale: advised + 0.01 }), /collide/);
  compileScene(problem);
  const [a, b] = problem.robots;
  const gap = shapeDistance(a.shape, a.goal, b.shape, b.goal);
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
  assert.throws(() => members("A", "A:60"), /"A" and "A:60" both hold CA of GLY A:60/);
  assert.throws(() => members("B:1-9"), /no chain "B" in common, only A/);
  assert.throws(() => members("A:70-80"), /no atom in common in A:70-80/);
  assert.throws(() => members("A:1..9"), /expected residues such as/);
  assert.throws(() => members("x=52", "x=53"), /two domains are named "x"/);
  assert.throws(() => generate(APART, APART, { domains: ["1-5"] }), /say which chain/);
});

Deno.test("atoms in only one file are left out and reported, and other numbering is refused", () => {
  const { problem, report } = generate(chain(["1 ", "2 ", "3 "]), chain(["2 ", "3 ", "4 ", "5 "]));
  assert.deepEqual(problem.robots[0].atoms!.map(({ number }) => number), [2, 3]);
  assert.match(report, /only in a\.pdb: 1 \(the first is CA of GLY A:1\)\n.*only in b\.pdb: 2/);
  assert.match(generate(NUMBERED, NUMBERED.replace("GLY", "ALA")).report, /A:-2 is GLY, then ALA/);
  assert.throws(() => generate(NUMBERED, NUMBERED.replaceAll("GLY", "ALA")), /do not number chain A alike/);
  assert.throws(() => generate(NUMBERED, NUMBERED.replaceAll("GLY A", "GLY B")), /no atom in common/);
});
