import assert from "node:assert/strict";
import { checkMovie, linearMovie } from "../../bench/proteins/movie_check.ts";
import { Random } from "../../planner/sampling/random.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { eachNearPair } from "../../proteins/geometry/near_pairs.ts";
import { distance, indicesFrom, shift, signedVolume } from "../../proteins/geometry/points.ts";
import { type Morph, morph, type MorphOptions } from "../../proteins/morph.ts";
import { measureFrames } from "../../proteins/movie/measure.ts";
import { reportOn } from "../../proteins/report.ts";
import { atomsIn, caseStructures, structures } from "./molecules.ts";
import { helix, hinged, hingedShapes, peptide, type Shape } from "./peptides.ts";

const run = (start: string, end: string, options?: MorphOptions) =>
  morph(...structures(start, end), { timeLimit: 300, ...options });

function assertSound({ frames, molecule: { atoms, residues } }: Morph) {
  const { bond, clashes, step } = checkMovie(frames);
  assert.ok(bond < 0.15 && clashes === 0 && step <= 1, JSON.stringify({ bond, clashes, step }));
  for (const { first, pivot } of residues.filter(({ first }) => atoms[first + 4]?.name === "CB")) {
    assert.ok(
      frames.every((frame) => signedVolume(frame, pivot, first, first + 2, first + 4) > 1.5),
      "a residue is flattened",
    );
  }
}

const ELSEWHERE = [30, -20, 5, 0.5, 0.5, 0.5, 0.5];

Deno.test("a hinge is found with its angle, whatever frame the second file is in, and the larger side stays still", async () => {
  const result = await run(hinged(0), hinged(100, ELSEWHERE));
  const { domains, proved, measured, warnings } = reportOn(result);
  assert.deepEqual(domains.map(({ angle }) => Math.round(angle)), [0, 100]);
  assert.match(
    `${domains[0].residues} ${domains[1].residues} ${domains[1].hinges[0].residues}`,
    /^A:1-3[12] A:3[23]-55 A:3[12]-3[23]$/,
  );
  assert.deepEqual([proved.holds, proved.method, proved.tethers, warnings], [true, "screw", 1, []]);
  assert.ok(
    measured.explained > 0.99 && result.frames.every((frame) => shift(result.frames[0], frame, 0) < 0.05),
  );
  assertSound(result);
  assert.ok(checkMovie(linearMovie(result.frames)).bond > 0.4);
});

Deno.test("the movie has every atom, and its ends are the files", async () => {
  const [start, end] = [hinged(0), hinged(100, ELSEWHERE)], { frames } = await run(start, end);
  const [first, last] = [start, end].map((text) =>
    Float64Array.from(atomsIn(text).flatMap(({ position }) => position))
  );
  assert.deepEqual(frames[0], first);
  for (let atom = 0; 3 * atom < last.length; atom++) {
    for (const other of [0, 100, 200]) {
      assert.ok(Math.abs(distance(frames.at(-1)!, atom, other) - distance(last, atom, other)) < 1e-6);
    }
  }
});

Deno.test("given ranges may cut a peptide bond or name only the moving part, and another domain may be held still", async () => {
  for (const domains of [["1-31", "arm=32-55"], ["arm=A:34 - 55"]]) {
    const result = await run(hinged(0), hinged(60), { domains }), report = reportOn(result);
    assert.deepEqual([report.domains[1].name, report.proved.holds], ["arm", true]);
    assert.ok(Math.abs(report.domains[1].angle - 60) < 2);
    assertSound(result);
  }
  const held = await run(hinged(0), hinged(60), { domains: ["arm=34-55"], align: "arm" });
  assert.ok(
    held.frames.every((frame) => shift(held.frames[0], frame, held.molecule.atoms.length - 1) < 0.05),
  );
  await assert.rejects(
    run(hinged(0), hinged(60), { align: "arm" }),
    /no domain is named "arm"; the domains are domain1, domain2/,
  );
});

Deno.test("side chains turn and a peptide flips with their bonds whole, and leave the cores' radii alone", async () => {
  const turned = hingedShapes(40).map((shape): Shape =>
    shape.name === "LYS" ? { ...shape, chi: [-65, 180, 65, 180] } : shape
  );
  const flipped = turned.with(30, { ...turned[30], psi: -40 }).with(31, { ...turned[31], phi: 70 });
  const result = await run(hinged(0), peptide(flipped)), { proved, measured } = reportOn(result);
  assertSound(result);
  assert.ok(proved.holds && proved.radiusScale >= 0.7 && proved.coreAtoms < measured.atoms - 20);
  assert.ok(checkMovie(linearMovie(result.frames)).bond > 0.5);
});

/** A short helix on one side of a long one, or on the other. */
const passing = (side: number) =>
  peptide(helix(30)) +
  peptide(helix(10, 1), { chain: "B", pose: [10 + 12 * side, 10 - 12 * side, 10, 0, 0, 0, 1] });

Deno.test("where the direct motion is blocked, a way round is planned and proved", async () => {
  const result = await run(passing(-1), passing(1));
  const { proved } = reportOn(result);
  const { problem, path } = result.route;
  assert.deepEqual([proved.holds, proved.method], [true, "slide-c"]);
  assert.match(proved.obstruction!, /collide/);
  assert.ok(
    verifyPath(problem, path).valid &&
      path.every(([fixed]) => fixed.every((value, k) => Math.abs(value - path[0][0][k]) < 1e-6)),
  );
  assertSound(result);
});

Deno.test("with no free path found the movie is still made, and the report says that nothing is proved", async () => {
  const { proved, warnings, measured } = reportOn(await run(passing(-1), passing(1), { timeLimit: 1e-9 }));
  assert.deepEqual([proved.holds, measured.largestStep <= 1], [false, true]);
  assert.match(warnings[0], /nothing is proved/);
});

/**
 * Two helices of lysines side by side, in rotamers that are drawn again until none touches another residue.
 * Each has 9 atoms, CG the sixth.
 */
function thicket(seed: number) {
  const random = new Random(seed), [backbone] = helix(1);
  const draw = (): Shape => ({
    ...backbone,
    name: "LYS",
    chi: [0, 0, 0, 0].map(() => 120 * random.below(3) - 60),
  });
  const shapes = Array.from({ length: 20 }, draw);
  for (;;) {
    const text = peptide(shapes.slice(0, 10)) +
      peptide(shapes.slice(10), { chain: "B", pose: [6, -6, 0, 0, 0, 0, 1] });
    const points = Float64Array.from(atomsIn(text).flatMap(({ position }) => position));
    const touching = [...eachNearPair(points, indicesFrom(0, 180), 2.6)].flatMap((pair) =>
      Math.floor(pair[0] / 9) === Math.floor(pair[1] / 9) ? [] : pair.filter((atom) => atom % 9 > 4)
    );
    if (touching.length === 0) return text;
    for (const atom of touching) shapes[Math.floor(atom / 9)] = draw();
  }
}

Deno.test("side chains that hook on each other find other ways, the same for one seed", async () => {
  const stages = new Set<string>(), onProgress = (text: string) => void stages.add(text.split(" ")[0]);
  const results = await Promise.all(
    [8, 11, 32].map((seed) => run(thicket(seed), thicket(100 + seed), { onProgress })),
  );
  results.forEach(assertSound);
  assert.ok(stages.has("untangling"));
  assert.deepEqual((await run(thicket(8), thicket(108))).frames, results[0].frames);
});

Deno.test("a motion too long for steps of 1 Å is refused", async () => {
  const pair = (x: number) =>
    peptide(helix(12)) + peptide(helix(10, 1), { chain: "B", pose: [x, 0, 0, 0, 0, 0, 1] });
  await assert.rejects(run(pair(30), pair(5030)), { name: "InputError", message: /an atom travels 5000 Å/ });
});

Deno.test("a linker that the files lack is still a tether, and holds in every frame", async () => {
  const result = await morph(...caseStructures("hinge-stretches-linker"), { domains: ["1-12", "14-37"] });
  assert.deepEqual(result.route.problem.tethers!.map(({ length }) => length), [7.6]);
  const [before, after] = [11, 12].map((residue) => result.molecule.residues[residue].pivot);
  assert.ok(result.route.proved && result.frames.every((frame) => distance(frame, before, after) <= 7.6));
});

Deno.test("chains that each move their own way are a domain each", async () => {
  const { domains } = reportOn(await morph(...caseStructures("swapped-identical-chains")));
  assert.deepEqual(domains.map(({ residues }) => residues), ["A:1-12", "B:1-12", "C:1-12"]);
});

Deno.test("a flapping tail, or no change at all, is called no domain motion", async () => {
  const tailed = (psi: number) =>
    peptide([...helix(40), ...helix(7, 1).map((shape) => ({ ...shape, phi: -100, psi }))]);
  const result = await run(tailed(140), tailed(10)), { domains, flexible, warnings } = reportOn(result);
  assert.deepEqual([domains.length, warnings.length], [1, 1]);
  assert.match(`${flexible} ${warnings[0]}`, /^A:4\d-47 this is no domain motion: no rigid parts/);
  assertSound(result);
  assert.match(
    reportOn(await run(hinged(0), hinged(0, ELSEWHERE))).warnings[0],
    /no domain motion: the backbones are nearly the same/,
  );
});

Deno.test("the report's measurements of a bad movie are those of the independent check", async () => {
  const { molecule, frames } = await run(hinged(0), hinged(170)), linear = linearMovie(frames);
  const ours = measureFrames(molecule, linear), theirs = checkMovie(linear);
  assert.ok(theirs.clashes > 100 && ours.worstClash!.distance < 2);
  assert.deepEqual(
    [ours.worstBond!.error, ours.clashes, ours.largestStep].map((value) => value.toFixed(6)),
    [theirs.bond, theirs.clashes, theirs.step].map((value) => value.toFixed(6)),
  );
});
