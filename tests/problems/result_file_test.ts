import assert from "node:assert/strict";
import { join } from "node:path";
import { formatResult } from "../../problems/format.ts";
import { formatPathFile } from "../../problems/omplapp/path_file.ts";
import { parseProblem } from "../../problems/parse.ts";
import { readResultFile } from "../../problems/result_file.ts";
import { DISC_PROBLEM, refused, utf16, withFiles } from "./samples.ts";

const PAIR = parseProblem({ ...DISC_PROBLEM, robots: [DISC_PROBLEM.robots[0], DISC_PROBLEM.robots[0]] });
const PATH = [[[1, 5], [1 / 3, 1e-9]], [[9, 5], [-2, 4]]];

function read(name: string, content: string | Uint8Array | object) {
  return withFiles({ [name]: content }, (dir) => readResultFile(join(dir, name), PAIR));
}

Deno.test("a .path file keeps every bit of several robots' poses, however it is saved", async () => {
  const text = formatPathFile(PATH);
  for (
    const saved of [
      text,
      utf16(`\uFEFF# x y x y\r\n${text.replaceAll(" ", "\t").replaceAll("\n", " \r\n\r\n")}`),
    ]
  ) {
    assert.deepEqual(await read("a.PATH", saved), { path: PATH });
  }
});

Deno.test("a result gives its path and trees, and needs no other field", async () => {
  const trees = [{ root: "start", parents: [-1, 0], nodes: PATH }];
  assert.deepEqual(await read("r.json", { format: 1, solved: true, path: PATH, trees }), {
    path: PATH,
    trees,
  });
  assert.deepEqual(await read("r.txt", { path: [] }), { path: [] });
});

Deno.test("a motion that does not fit the problem is refused with its place", async () => {
  await refused(
    () => read("a.path", "1 2 3 4\n1 2 3\n"),
    /a\.path: line 2: expected x y for each of 2 robots, got 3/,
  );
  await refused(() => read("a.path", "1,5 2 3 4\n"), /line 1: .*decimal point/);
  await refused(() => read("a.path", "\n"), /holds no waypoints/);
  await refused(
    () => read("r.json", { path: [[[1, 5]]] }),
    /r\.json: path\[0\]: expected a pose for each robot/,
  );
  await refused(() => read("r.json", { path: [[[1, 5], [1]]] }), /path\[0\]\[1\]: expected \[x, y\]/);
  await refused(() => read("r.json", DISC_PROBLEM), /path: missing/);
  await refused(
    () => read("r.json", { path: PATH, trees: [{ root: "goal", parents: [-1, 2], nodes: PATH }] }),
    /trees\[0\]: /,
  );
});

Deno.test("a result as plan writes it reads the same as in any other layout, faults included", async () => {
  const stragglers = [{ robot: 1, pose: [3, 3], alone: true }];
  const fields = { path: [...PATH, PATH[1]], times: [0, 8, 9], makespan: 8, flowtime: 16, stragglers };
  const text = formatResult(fields);
  for (
    const saved of [
      text,
      JSON.stringify(fields),
      JSON.stringify(fields, null, 2),
      text.replace("9,5", '"9",5'),
    ]
  ) {
    assert.deepEqual(await read("r.json", saved), fields);
  }
  assert.deepEqual(await read("r.json", `{"path": [], "old": ${text}}`), { path: [] });
  assert.deepEqual(await read("r.json", `/*${text}*/ {"path": []}`), { path: [] });
  await refused(() => read("r.json", text.replace('"makespan":', "?")), /line 8, column 3/);
  await refused(() => read("r.json", text.replace("9,5", "9e99,5")), /path\[1\]\[0\]\[0\]/);
  await refused(
    () => read("r.json", text.replace('"robot":1', '"robot":2')),
    /stragglers\[0\]: .* no robot 2/,
  );
});

Deno.test("keys that another program uses in its own way do not stop its path from being read", async () => {
  assert.deepEqual(await read("r.json", { path: PATH, times: null, makespan: "n/a", stragglers: 3 }), {
    path: PATH,
  });
});
