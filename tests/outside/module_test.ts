import assert from "node:assert/strict";
import { relative } from "node:path";
import { loadProblem } from "../../mod.ts";
import { harrier, ROOT, withTempDir } from "../support/cli.ts";
import { BLOCK, runnerOf } from "./support.ts";

Deno.test("the example module repeats with its seed, in the plane and in space", async () => {
  await using runner = await runnerOf({ module: "docs/examples/two_trees.ts", clearance: true });
  const [a, b, c] = await Array.fromAsync([1, 1, 2], (seed) => runner.solve({ step: 1 }, { seed }));
  assert(a.figures.solved && a.figures.nodes > 2);
  assert.deepEqual(a.path, b.path);
  assert.notDeepEqual(a.path, c.path);
  const turned = {
    shape: { box: { min: [-1, -0.2, -0.2], max: [1, 0.2, 0.2] } },
    start: [2, 5, 0, 0, 0, 0, 1],
    goal: [8, 5, 0, 0, 0, 1, 0],
  };
  const bounds = { min: [0, 0, -1], max: [10, 10, 1] };
  assert((await runner.solve({}, {}, { ...BLOCK, space: "se3", bounds, robots: [turned] })).figures.solved);
});

Deno.test("a module's imports travel with it, its logs are no junk, and its signal fires in a busy loop", () =>
  withTempDir(async (dir) => {
    Deno.mkdirSync(`${dir}/campaign`);
    Deno.writeTextFileSync(`${dir}/height.ts`, "export const HEIGHT: number = 8;");
    Deno.writeTextFileSync(
      `${dir}/campaign/mine.ts`,
      `import { pathLength } from "${relative(`${dir}/campaign`, `${ROOT}mod.ts`)}";
      import { HEIGHT } from "../height.ts";
      export default ({ start, goal, parameters: { mode }, signal, edgeFree }) => {
        console.log("thinking");
        while (mode === "spin") signal.throwIfAborted();
        if (mode === "misuse") edgeFree(start, [[1, 2, 3]]);
        if (mode === "silent") return;
        if (mode === "never") return new Promise(() => {});
        const path = [start, [Float64Array.of(2, HEIGHT)], [[8, HEIGHT]], goal];
        return { path, metrics: { own: pathLength(path), direct: edgeFree(start, goal) } };
      };`,
    );
    await using runner = await runnerOf({ module: "mine.ts" }, `${dir}/campaign`);
    Deno.removeSync(`${dir}/height.ts`);
    assert.partialDeepStrictEqual((await runner.solve()).figures, {
      length: 12,
      metrics: { own: 12, direct: 0 },
    });
    const { stop, error } = (await runner.solve({ mode: "spin" }, { timeLimit: 0.02 })).figures;
    assert.deepEqual([stop, error], ["time-limit", undefined]);
    assert.equal((await runner.solve({ mode: "never" }, { timeLimit: 0.01 })).figures.stop, "time-limit");
    assert.match((await runner.solve({ mode: "misuse" })).figures.error!, /thinking[^]*1 poses of 2 numbers/);
    assert.match((await runner.solve({ mode: "silent" })).figures.error!, /must return \{path\}/);
  }));

Deno.test("plan runs a module, and verify accepts what it writes", () =>
  withTempDir(async (dir) => {
    Deno.writeTextFileSync(`${dir}/p.json`, JSON.stringify(BLOCK));
    const flags = [
      "--module",
      `${ROOT}docs/examples/two_trees.ts`,
      "--parameter",
      "step=2",
      "--out",
      `${dir}/r.json`,
    ];
    const { code, stderr } = await harrier(["plan", `${dir}/p.json`, ...flags]);
    assert.equal(code, 0, stderr);
    assert.deepEqual(JSON.parse(Deno.readTextFileSync(`${dir}/r.json`)).parameters, { step: 2 });
    assert.equal((await harrier(["verify", `${dir}/p.json`, `${dir}/r.json`])).code, 0);
  }));

Deno.test("a module plans between free ends, and is ruled on with the ways out of contact", async () => {
  await using runner = await runnerOf({ module: "docs/examples/two_trees.ts", clearance: true });
  for (const name of ["module-from-contact", "blind-side", "resting-on-table", "region-mostly-behind-wall"]) {
    const problem = await loadProblem(`${ROOT}tests/planner/cases/${name}.json`);
    const { figures, path } = await runner.solve({}, { timeLimit: 60 }, problem);
    assert.deepEqual([figures.stop, path![0][0]], ["solved", problem.robots[0].start], name);
  }
});

Deno.test("a module that times its path, or leaves contact by itself, is ruled on as it meant", () =>
  withTempDir(async (dir) => {
    Deno.writeTextFileSync(
      `${dir}/straight.ts`,
      `export default ({ start, goal, problem, parameters: { own } }) =>
        ({ path: [own ? [problem.robots[0].start] : start, goal], times: [0, 10] });`,
    );
    await using runner = await runnerOf({ module: "straight.ts", clearance: true }, dir);
    const problem = await loadProblem(`${ROOT}tests/planner/cases/module-from-contact.json`);
    const wrapped = await runner.solve({ own: false }, {}, problem),
      own = await runner.solve({ own: true }, {}, problem);
    assert.deepEqual([wrapped.figures.stop, wrapped.path!.length, own.figures.makespan], ["solved", 3, 10]);
    assert(wrapped.figures.makespan! > 10);
  }));
