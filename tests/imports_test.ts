import assert from "node:assert/strict";
import { dirname, join, relative } from "node:path";
import { ROOT } from "./support/cli.ts";

/** What each part may import of the project, itself aside. */
const BASE = ["planner/", "libraries/"];
const INPUTS = ["problems/", "files/", ...BASE];
const MAY_IMPORT: Record<string, string[]> = {
  "planner/": ["libraries/"],
  "files/": BASE,
  "problems/": ["files/", ...BASE],
  "proteins/": INPUTS,
  "experiments/": INPUTS,
  "coordinator/": ["experiments/", ...INPUTS],
  "outside/": ["experiments/", ...INPUTS],
  "worker/": ["coordinator/protocol/", "outside/", "experiments/", ...INPUTS],
  "dashboard/": ["coordinator/", "experiments/", ...INPUTS],
  "cli/": ["dashboard/", "coordinator/", "worker/", "outside/", "experiments/", "proteins/", ...INPUTS],
};

/** Each folder of planner/ may import only those before it. */
const PLANNER_LAYERS = [
  "model",
  "verify",
  "timing",
  "geometry",
  "kernels",
  "sampling",
  "collision",
  "nearest",
  "bodies",
  "optimisers/shortcuts",
  "planners",
  "optimisers",
  "run",
];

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

Deno.test("the folders of planner/ import one way", () => {
  const layer = (path: string) => PLANNER_LAYERS.findIndex((folder) => path.startsWith(`planner/${folder}/`));
  assert.deepEqual(under("planner/").map(({ path }) => path).filter((path) => layer(path) < 0), []);
  const upward = under("planner/").flatMap(({ path, imports }) =>
    imports.filter((name) => name.startsWith("planner/") && layer(name) > layer(path)).map((
      name,
    ) => [path, name])
  );
  assert.deepEqual(upward, []);
});

Deno.test("no file of planner/ imports itself by way of others", () => {
  const imported = new Map(
    under("planner/").map(({ path, text }) => [
      path,
      [...text.matchAll(/\bfrom "(\.[^"]+\.ts)"/g)].map((match) => join(dirname(path), match[1])),
    ]),
  );
  const inCycle = (path: string) => {
    const reached = new Set(imported.get(path));
    for (const each of reached) for (const next of imported.get(each) ?? []) reached.add(next);
    return reached.has(path);
  };
  assert(imported.get("planner/run/plan.ts")!.length > 0);
  assert.deepEqual([...imported.keys()].filter(inCycle), []);
});

Deno.test("only libraries/ and the browser's modules name a package", () => {
  const allowed = /^(dashboard\/(browser\/|vendor_files\.ts)|planner\/kernels\/build\.ts)/;
  const naming = importers(/^package:(?!node:|.*\.(ts|json)$)[a-z@]/);
  assert(naming.length > 0);
  assert.deepEqual(naming.filter((path) => !allowed.test(path)), []);
});

/** All the project's files that these import, at any remove. */
function reachedFrom(paths: string[]): string[] {
  const reached = new Set(paths);
  for (const path of reached) {
    FILES.find((file) => file.path === path)?.imports.forEach((name) => reached.add(name));
  }
  return [...reached];
}

const isVerifier = (path: string) => path.startsWith("planner/verify/");

Deno.test("the verifier reaches nothing of planner/ but the model of a problem, and nothing of inset", () => {
  const reached = reachedFrom(["planner/verify/mod.ts"]).filter((path) => !isVerifier(path));
  assert(reached.includes("planner/model/problem.ts"));
  assert.deepEqual(reached.filter((path) => !/^(planner\/model|libraries)\//.test(path)), []);
});

Deno.test("neither the planner nor inset reaches the verifier", () => {
  const own = [...under("planner/"), ...under("problems/inset/")].map(({ path }) => path).filter((path) =>
    !isVerifier(path)
  );
  assert(reachedFrom(["outside/judge.ts"]).some(isVerifier));
  assert.deepEqual(reachedFrom(own).filter(isVerifier), []);
});

Deno.test("others use the verifier by its door, but for drawing polygons and packing cradles", () => {
  const inside = importers(/^planner\/verify\/(?!mod\.ts)/).filter((path) => !isVerifier(path));
  assert.deepEqual(inside.sort(), ["dashboard/browser/viewer/shapes.ts", "problems/generators/cradle.ts"]);
});

Deno.test("flags, CSV, HTTP, the store and files each stay with their owner", () => {
  const outside = (paths: string[], owner: RegExp) => {
    assert(paths.length > 0);
    assert.deepEqual(paths.filter((path) => !owner.test(path)), []);
  };
  const using = (pattern: RegExp, files = FILES) =>
    files.filter(({ text }) => pattern.test(text)).map(({ path }) => path);
  outside(importers(/^libraries\/commander/), /^cli\//);
  outside(importers(/^libraries\/csv_/), /^files\/csv\.ts$/);
  outside(importers(/^libraries\/hono/), /^(coordinator|dashboard|cli)\//);
  outside(using(/Deno\.openKv/), /^coordinator\//);
  outside(using(/\bDeno\.|\bfetch\(/, under("planner/")), /^planner\/kernels\/(mod|build)\.ts$/);
});
