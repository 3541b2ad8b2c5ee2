import assert from "node:assert/strict";
import { formatProblem, loadProblem } from "../../problems/load.ts";
import { parseProblem } from "../../problems/parse.ts";
import { withTempDir } from "../support/cli.ts";

const UNNAMED = JSON.stringify({
  space: "r2",
  bounds: { min: [0, 0], max: [9, 9] },
  robots: [{ shape: { disc: 1 }, start: [2, 2], goal: [7, 7] }],
});

Deno.test("a problem named after an odd file has a name that reads back", () =>
  withTempDir(async (dir) => {
    for (const [stem, name] of [["a\tb", "a b"], ["x".repeat(210), "x".repeat(200)], [" ", "problem"]]) {
      await Deno.writeTextFile(`${dir}/${stem}.json`, UNNAMED);
      const problem = await loadProblem(`${dir}/${stem}.json`);
      assert.equal(problem.name, name);
      assert.deepEqual(parseProblem(JSON.parse(formatProblem(problem))), problem);
    }
  }));
