import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { Obstacle, Shape } from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { boxMesh, judge, judgeMotion, problemFor, UPRIGHT } from "./support.ts";

const CARTON = { min: [-1, -1, 0], max: [1, 1, 2] }, TABLE = { min: [-9, -9, -5], max: [9, 9, 0] };
const KINDS: [string, Shape, Shape][] = [
  ["boxes", { box: CARTON }, { box: TABLE }],
  ["meshes", boxMesh(CARTON), boxMesh(TABLE)],
  ["a ball and a mesh", { balls: [[0, 0, 1, 1]] }, boxMesh(TABLE)],
];

/** One upright robot through places [x, z]. The clearance is 0.1, so the margin is 0.05. */
const through = (...places: number[][]) => places.map(([x, z]) => [[x, 0, z, ...UPRIGHT]]);

for (const [kind, carton, table] of KINDS) {
  const verdictOn = (places: number[][], clearance?: number) =>
    verifyPath(problemFor([carton], through(...places), [table]), through(...places), { clearance });
  const reasonFor = (...places: number[][]) => verdictOn(places).reason ?? "valid";

  Deno.test(`${kind}: lifting off and putting down is valid, and the verdict says where less is proved`, () => {
    const places = [[0, 0], [0, 0.02], [0, 1], [5, 1], [5, 0]];
    const touch = (end: string, edges: number) => ({ end, bodies: [0, 1], gap: 0, edges });
    assert.deepEqual(verdictOn(places), { valid: true, contacts: [touch("start", 2), touch("goal", 1)] });
    assert.deepEqual(verdictOn(places, 0), { valid: true, contacts: [touch("start", 1), touch("goal", 1)] });
    assert.deepEqual(verdictOn([[0, 0], [0, 0]]).contacts, [touch("start", 1), touch("goal", 1)]);
    assert.equal(reasonFor([0, 0], [0, 0.05]), "valid");
    assert.equal(reasonFor([0, 0], [0, 0], [8, 0.001], [8, 1]), "valid");
  });

  Deno.test(`${kind}: sliding in touch, sinking and overlap are invalid`, () => {
    assert.match(reasonFor([0, 0], [1, 0], [1, 1]), /touch .* edge 0 .*touch at the start must be apart/);
    assert.match(reasonFor([0, 1], [0, 0], [1, 0]), /touch .* edge [01] .*touch at the goal must be apart/);
    assert.match(reasonFor([0, 0], [0, -0.001], [0, 1]), /touch at the start/);
    assert.match(reasonFor([0, 0], [0, -90]), /touch at the start/);
    assert.match(reasonFor([0, -0.001], [0, 1]), /overlap at the start/);
    assert.match(reasonFor([0, 1], [0, -0.001]), /overlap at the goal/);
    assert.match(reasonFor([0, -0.001], [0, -0.001]), /overlap at the start/);
    assert.equal(verdictOn([[0, -0.001], [0, 1]], 0).valid, false);
  });

  Deno.test(`${kind}: a near pair may keep its gap for long, but neither lose it nor come back`, () => {
    const [contact] = verdictOn([[-8, 0.01], [8, 0.01], [8, 0.03], [0, 0.01], [0, 1], [1, 1]]).contacts;
    assert.deepEqual({ ...contact, gap: contact.gap.toFixed(9) }, {
      end: "start",
      bodies: [0, 1],
      gap: "0.010000000",
      edges: 4,
    });
    assert.match(reasonFor([0, 0.01], [1, 0.00999], [1, 1]), /no nearer than their gap at the start, 0.01/);
    assert.match(reasonFor([0, 0.01], [0, 0.051], [0, 0.04], [0, 1]), /less than half the clearance/);
    assert.match(reasonFor([0, 0], [0, 1], [0, 0.04], [0, 1], [0, 0]), /less than half the clearance/);
    assert.match(reasonFor([0, 0.03], [0, 1], [0, 0.02], [0, 0.03]), /gap at the goal/);
    assert.match(reasonFor([0, 0.03], [0, 0.02], [0, 1], [0, 0.01]), /gap at the start/);
  });
}

Deno.test("parting and coming back within one edge is noticed", () => {
  const stones = (gap: number) =>
    boxMesh({ min: [-9, -1, -1], max: [0, 1, 0] }, { min: [gap, -1, -1], max: [9, 1, 0] });
  const over = (gap: number) =>
    judgeMotion([{ box: CARTON }], through([-8, 0.01], [3, 0.01], [3, 1]), [stones(gap)]);
  assert.equal(over(2.09), "valid");
  assert.match(over(2.11), /less than half the clearance/);
});

Deno.test("a gap too small for the rounding allowance still cannot be crossed", () => {
  const sheet = { mesh: { vertices: [-5, -5, 0, 5, -5, 0, 0, 5, 0], triangles: [0, 1, 2] } };
  assert.equal(judgeMotion([sheet], through([0, 1e-8], [0, 1]), [sheet]), "valid");
  assert.notEqual(judgeMotion([sheet], through([0, 1e-8], [0, -1]), [sheet]), "valid");
});

Deno.test("a peg with less play than the clearance slides straight out", () => {
  const walls: Obstacle[] = [[-3, -1.01], [1.01, 3]].map(([left, right]) => ({
    box: { min: [left, -3, 0], max: [right, 3, 30] },
  }));
  const path = through([0, 1], [0, 15], [0, 40], [9, 40]);
  const { contacts } = verifyPath(problemFor([{ box: CARTON }], path, walls), path);
  assert.deepEqual(contacts.map(({ bodies, edges }) => [...bodies, edges]), [[0, 1, 2], [0, 2, 2]]);
  assert.match(judgeMotion([{ box: CARTON }], through([0, 1], [0.005, 40]), walls), /obstacle 1 come within/);
});

Deno.test("a departure may turn, if no corner dips", () => {
  const tipped = (rise: number) =>
    judgeMotion([{ box: CARTON }], [
      [[0, 0, 0, ...UPRIGHT]],
      [[0, 0, rise, Math.sin(0.25), 0, 0, Math.cos(0.25)]],
      [[0, 0, 5, ...UPRIGHT]],
    ], [{ box: TABLE }]);
  assert.equal(tipped(0.51), "valid");
  assert.match(tipped(0.49), /touch at the start/);
});

Deno.test("robots in touch may wait and travel together before they part", () => {
  const square = { polygon: [[0, 0], [1, 0], [1, 1], [0, 1]] };
  const path = [[[0, 0], [1, 0]], [[0, 0], [1, 0]], [[0, 8], [1, 8]], [[0, 8], [4, 8]]];
  assert.deepEqual(verifyPath(problemFor([square, square], path), path).contacts, [
    { end: "start", bodies: [0, 1], gap: 0, edges: 3 },
  ]);
  assert.match(judgeMotion([square, square], [[[0, 0], [0.9, 0]]]), /overlap/);
});

Deno.test("a clearance raised above the problem's excuses no further pair", () => {
  const path = through([0, 0.2], [0, 3]), problem = problemFor([{ box: CARTON }], path, [{ box: TABLE }]);
  assert.match(judge(problem, path, { clearance: 1 }), /less than half the clearance, 0.5/);
  assert.match(
    judgeMotion([{ box: CARTON }], through([0, 0], [0, 0.2]), [{ box: TABLE }], { clearance: 1 }),
    /less than half/,
  );
});

Deno.test("flush bodies lift off, and cannot slide or sink, however the scene is turned and scaled (seed 4)", async () => {
  const number = fc.noBias(fc.integer({ min: -1e6, max: 1e6 })).map((n) => n / 1e6);
  const rotation = fc.tuple(number, number, number, number).map((q) =>
    q.map((value) => value / Math.hypot(...q))
  );
  await fc.assert(
    fc.property(
      rotation,
      number,
      fc.constantFrom(...KINDS),
      fc.constantFrom(1, 1e-2, 1e-5),
      (q, x, kind, clearance) => {
        const pose = [30 * x, 7, -11, ...q];
        const isValid = (...places: number[][]) => {
          const path = places.map((place) => [[...placePoint(pose, place), ...q]]);
          return verifyPath(problemFor([kind[1]], path, [{ ...kind[2], pose }], clearance), path).valid;
        };
        assert.ok(isValid([x, 0, 0], [3, x, 1], [2, x, 0]));
        assert.ok(isValid([x, 0, 0], [x, 0, 0]));
        assert.ok(isValid([x, 0, clearance / 5], [5, 3, clearance / 5], [5, 3, 1]));
        assert.ok(!isValid([x, 0, 0], [3, x, 0], [3, x, 1]));
        assert.ok(!isValid([x, 0, 0], [x, 0, -clearance / 100], [x, 0, 1]));
      },
    ),
    { seed: 4, numRuns: 60 },
  );
});
