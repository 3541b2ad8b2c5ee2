import assert from "node:assert/strict";
import { dirname, join, relative } from "node:path";
import { ROOT } from "./support/cli.ts";

/** What each part may import of the project, itself aside. */
const MAY_IMPORT: Record<string, string[]> = {
  "planner/": [],
  "experiments/": ["planner/"],
  "coordinator/": ["experiments/", "planner/"],
  "worker/": ["experiments/", "planner/", "coordinator/protocol/mod.ts"],
  "dashboard/": ["coordinator/", "experiments/", "planner/"],
  "cli/": ["dashboard/", "coordinator/", "worker/", "experiments/", "planner/"],
};

function* sources(folder: string): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(join(ROOT, folder))) {
    if (isDirectory) yield* sources(join(folder, name));
    else if (name.endsWith(".ts")) yield join(folder, name);
  }
}

const FILES = Object.keys(MAY_IMPORT).flatMap((part) => [...sources(part)]).map((path) => {
  const text = Deno.readTextFileSync(join(ROOT, path));
  const named = [...text.matchAll(/(?:\bfrom |\bimport ?\(?|new URL\()"([^"]+)"/g)].map((match) => match[1]);
  const imports = named.filter((name) => !name.startsWith(".") || name.endsWith(".ts"))
    .map((name) =>
      name.startsWith(".") ? relative(ROOT, join(ROOT, dirname(path), name)) : `package:${name}`
    );
  return { path, text, imports };
});

const under = (prefix: string) => FILES.filter(({ path }) => path.startsWith(prefix));
const importers = (pattern: RegExp, files = FILES) =>
  files.filter(({ imports }) => imports.some((name) => pattern.test(name))).map(({ path }) => path);

for (const [part, allowed] of Object.entries(MAY_IMPORT)) {
  Deno.test(`${part} imports only ${allowed.join(", ") || "itself"}`, () => {
    const edges = under(part).flatMap(({ path, imports }) => imports.map((name) => ({ path, name })));
    const isAllowed = (name: string) =>
      ["package:", part, ...allowed].some((prefix) => name.startsWith(prefix));
    assert(edges.length > 10);
    assert.deepEqual(edges.filter(({ name }) => !isAllowed(name)), []);
  });
}

Deno.test("the independent check shares only types and errors with the planner", () => {
  const shared = under("planner/verify/").flatMap(({ imports }) => imports).filter((name) =>
    /^planner\/(?!verify)/.test(name)
  );
  assert(shared.length > 0);
  assert.deepEqual(
    shared.filter((name) => !/^planner\/(problem|problem_check|input_error)\.ts$/.test(name)),
    [],
  );
});

Deno.test("flags, CSV, HTTP, the store and files each stay with their owner", () => {
  const outside = (paths: string[], owner: RegExp) => {
    assert(paths.length > 0);
    assert.deepEqual(paths.filter((path) => !owner.test(path)), []);
  };
  const using = (pattern: RegExp, files = FILES) =>
    files.filter(({ text }) => pattern.test(text)).map(({ path }) => path);
  outside(importers(/^package:commander/), /^cli\//);
  outside(importers(/^package:csv-/), /^experiments\/csv\.ts$/);
  outside(importers(/^package:hono/), /^(coordinator|dashboard|cli)\//);
  outside(using(/Deno\.openKv/), /^coordinator\//);
  outside(using(/\bDeno\.|\bfetch\(/, under("planner/")), /^planner\/kernels\/(mod|build)\.ts$/);
});
