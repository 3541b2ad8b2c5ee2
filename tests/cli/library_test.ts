import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { harrier, ROOT, withTempDir } from "../support/cli.ts";
import { outputOf } from "../support/processes.ts";

Deno.test("a project with a deno.json of its own imports mod.ts, type-checks and plans", () =>
  withTempDir(async (cwd) => {
    // The project's own meaning for a package's name must not reach Harrier.
    const imports = { harrier: pathToFileURL(`${ROOT}mod.ts`).href, zod: "./absent.ts" };
    await Deno.writeTextFile(`${cwd}/deno.json`, JSON.stringify({ imports }));
    await Deno.writeTextFile(`${cwd}/wall.obj`, "v 5 -1 -1\nv 5 6 -1\nv 5 2 5\nf 1 2 3\n");
    await Deno.writeTextFile(
      `${cwd}/room.yaml`,
      `space: r2
bounds: {min: [0, 0], max: [10, 10]}
robots: [{shape: {disc: 0.5}, start: [1, 1], goal: [9, 1]}]
obstacles: [{mesh: wall.obj}]`,
    );
    await Deno.writeTextFile(
      `${cwd}/main.ts`,
      `import { loadProblem, plan, verifyPath } from "harrier";
      const problem = await loadProblem("room.yaml");
      const { path } = await plan(problem, { shorten: 0 }, { threads: 2 });
      console.log(path.length > 2, verifyPath(problem, path).valid);`,
    );
    const run = [Deno.execPath(), "run", "-A", "--check", "main.ts"];
    assert.equal(await outputOf(run, { cwd, env: { NO_COLOR: "1" } }), "true true\n");
  }));

Deno.test("--version prints the package's version", async () => {
  const { version } = JSON.parse(await Deno.readTextFile(`${ROOT}package.json`));
  assert.deepEqual(await harrier(["--version"]), { code: 0, stdout: `${version}\n`, stderr: "" });
});
