import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { box, disc, world } from "../crowd/support.ts";
import { verifyPath } from "../../mod.ts";
import { ROOT, withTempDir } from "../support/cli.ts";
import { PLANNERS } from "../../planner/planners/mod.ts";
import { plan } from "../../planner/run/plan.ts";

const PAGE = Deno.readTextFileSync(`${ROOT}docs/architecture.md`);

Deno.test("the architecture page names every folder of planner/ and coordinator/", () => {
  const folders = ["planner", "coordinator"].flatMap((top) =>
    [...Deno.readDirSync(ROOT + top)].filter((entry) => entry.isDirectory).map(({ name }) =>
      `${top}/${name}/`
    )
  );
  assert.deepEqual(folders.filter((folder) => !PAGE.includes(`\`${folder}\``)), []);
});

Deno.test("every path that the architecture page names exists", () => {
  const named = [...PAGE.matchAll(/`([a-z]+\/[\w./]*)`/g)].map((match) => match[1]);
  assert(named.length > 20);
  assert.deepEqual(named.filter((path) => !existsSync(ROOT + path)), []);
});

Deno.test("the page's planner finds a proved path", () =>
  withTempDir(async (dir) => {
    const imports = `import { Arena } from "${ROOT}planner/kernels/arena.ts";
      import { trajectoryOf } from "${ROOT}planner/geometry/trajectory.ts";`;
    Deno.writeTextFileSync(`${dir}/detour.ts`, imports + /```ts\n([^`]*)```/.exec(PAGE)![1]);
    const { detour } = await import(`${dir}/detour.ts`);
    const problem = world([8, 6], [disc([1, 1], [7, 1])], [box(3.5, 0, 4.5, 3)]);
    PLANNERS.push(detour);
    try {
      const { path, settings } = await plan(problem, { algorithm: "detour", shorten: 0 });
      assert.deepEqual([settings.algorithm, path.length, verifyPath(problem, path)], ["detour", 3, {
        valid: true,
      }]);
    } finally {
      PLANNERS.pop();
    }
  }));
