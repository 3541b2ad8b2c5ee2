import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { ROOT } from "../support/cli.ts";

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
