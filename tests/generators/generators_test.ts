import assert from "node:assert/strict";
import { generateCradle } from "../../problems/generators/cradle.ts";
import { generateDiscs } from "../../problems/generators/discs.ts";
import { loadProblem } from "../../problems/load.ts";
import { startGoalDistance } from "../../planner/model/length.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { harrier, withTempDir } from "../support/cli.ts";
import { checkEnds } from "../../experiments/campaigns/trials.ts";

const ballsOf = ({ robots }: Problem) => robots.map(({ shape }) => (shape as { balls: number[][] }).balls);
const places = ({ robots }: Problem, end: "start" | "goal") => robots.map((robot) => robot[end].slice(0, 3));

function meanGyrationRadius(problem: Problem) {
  const radii = ballsOf(problem).map((balls) =>
    Math.sqrt(balls.reduce((sum, [x, y, z]) => sum + x * x + y * y + z * z, 0) / balls.length)
  );
  return radii.reduce((a, b) => a + b) / radii.length;
}

Deno.test("a generated cradle has the walls, box and kind of molecule of the built-in ones", async () => {
  for (const [name, spacing] of [["cradle-25-coarse", 20], ["cradle-25-tight", 9]] as const) {
    const [model, made] = [await loadProblem(name), generateCradle({ grid: 5, spacing, balls: 100 })];
    assert.deepEqual([made.bounds, made.clearance], [model.bounds, model.clearance]);
    assert.deepEqual(places(made, "start"), places(model, "start"));
    assert.deepEqual(places(made, "goal").sort(), places(model, "goal").sort());
    assert.ok(Math.abs(startGoalDistance(made) / startGoalDistance(model) - 1) < 0.25);
    assert.ok(Math.abs(meanGyrationRadius(made) / meanGyrationRadius(model) - 1) < 0.05);
  }
});

Deno.test("a molecule is a centred, connected polycube with a ball of radius 0.5 to 1 in each cube", () => {
  for (const balls of ballsOf(generateCradle({ grid: 2, balls: 60 }))) {
    assert.equal(balls.length, 60);
    for (const [index, ball] of balls.entries()) {
      const gaps = balls.slice(0, index).map((other) =>
        Math.hypot(...[0, 1, 2].map((k) => ball[k] - other[k]))
      );
      assert.ok(index === 0 || Math.abs(Math.min(...gaps) - 1) < 0.002);
      assert.ok(ball[3] >= 0.5 && ball[3] <= 1);
    }
    for (const axis of [0, 1, 2]) {
      assert.ok(Math.abs(balls.reduce((sum, ball) => sum + ball[axis], 0)) < 0.06);
    }
  }
});

Deno.test("the planner accepts the starts and goals of crowded and large instances", () => {
  for (let seed = 1; seed <= 4; seed++) {
    checkEnds(compileScene(generateCradle({ grid: 4, spacing: 8.5, balls: 100, seed })));
    checkEnds(compileScene(generateDiscs({ count: 100, size: 100, obstacle: 30, seed })));
  }
  checkEnds(compileScene(generateCradle({ grid: 33, spacing: 15, balls: 15 })));
  checkEnds(compileScene(generateCradle({ grid: 1, balls: 1 })));
  checkEnds(compileScene(generateDiscs({ count: 2000 })));
});

Deno.test("a seed decides the instance", () => {
  for (const generate of [generateCradle, generateDiscs]) {
    assert.deepEqual(generate({ seed: 7 }), generate({ seed: 7 }));
    assert.notDeepEqual(generate({ seed: 7 }).robots, generate({ seed: 8 }).robots);
  }
});

Deno.test("an instance that cannot be built is refused with the cause", () => {
  const refused = (message: RegExp) => ({ name: "InputError", message });
  assert.throws(() => generateCradle({ spacing: 3 }), refused(/raise the spacing \(1\d is sure to do\)/));
  assert.throws(() => generateCradle({ grid: 2.5 }), refused(/grid: expected a whole number from 1 to 100/));
  assert.throws(() => generateCradle({ grid: 100, balls: 201 }), refused(/balls: .* to 200/));
  assert.throws(() => generateDiscs({ count: 500, size: 100 }), refused(/room for only \d+ of 500/));
  assert.throws(() => generateDiscs({ size: 100, obstacle: 95 }), refused(/no way round/));
  assert.throws(() => generateDiscs({ minRadius: 5, maxRadius: 4 }), refused(/max radius/));
});

Deno.test("generate writes a file that loads, prints the same text, and keeps the file on an error", () =>
  withTempDir(async (cwd) => {
    const flags = ["generate", "discs", "--count", "4", "--obstacle", "20", "--seed", "3"];
    assert.equal((await harrier([...flags, "--out", "a.json"], { cwd })).code, 0);
    const failed = await harrier(["generate", "cradle", "--grid", "many", "--out", "a.json"], { cwd });
    assert.deepEqual([failed.code, failed.stderr], [2, 'harrier: --grid: expected a number, got "many"\n']);
    assert.deepEqual(await loadProblem(`${cwd}/a.json`), generateDiscs({ count: 4, obstacle: 20, seed: 3 }));
    assert.equal((await harrier(flags)).stdout, await Deno.readTextFile(`${cwd}/a.json`));
  }));
