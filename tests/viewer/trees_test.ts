import assert from "node:assert/strict";
import type { SavedTree } from "../../planner/model/result.ts";
import { lacks } from "../support/needs.ts";
import { at, scene } from "./scenes.ts";
import { look, withViewer } from "./support.ts";

const ignore = lacks("chromium");
const BALLS = [{ disc: 1 }, { disc: 1 }];

function chain(root: SavedTree["root"], node: (share: number) => number[][]): SavedTree {
  const nodes = Array.from({ length: 40 }, (_, i) => node(i / 39));
  return { root, nodes, parents: nodes.map((_, i) => i - 1) };
}

Deno.test(
  "trees are projected on the chosen coordinates, and their rotations put in the ball",
  { ignore },
  () => {
    // In the start tree the first robot goes along x and turns one way; the second goes along y and turns the other.
    const trees = [
      chain("start", (s) => [at(8 * s, 0, 0, 3 * s), at(0, 3 + 6 * s, 0, -3 * s)]),
      chain("goal", (s) => [at(8, 6 - 4 * s, 0), at(6, 9, 0)]),
    ];
    const { problem } = scene("se3", BALLS, trees.map(({ nodes }) => nodes[0]));
    return withViewer({ problem, trees }, async (page) => {
      await page.getByRole("button", { name: "Projection" }).click();
      await page.getByLabel("Horizontal robot").waitFor();
      const first = await look(page);
      assert.ok(first.blue.width > 5 * first.blue.height && first.orange.height > 5 * first.orange.width);
      for (const axis of ["Horizontal", "Vertical"]) {
        await page.getByLabel(`${axis} robot`).selectOption("robot 1");
      }
      const second = await look(page);
      assert.ok(second.blue.height > 5 * second.blue.width);
      await page.getByLabel("Start tree").uncheck();
      assert.ok((await look(page)).blue.count < second.blue.count / 3);

      await page.getByRole("button", { name: "Rotations" }).click();
      await page.getByLabel("Robot", { exact: true }).waitFor();
      const up = await look(page);
      await page.getByLabel("Robot", { exact: true }).selectOption("robot 1");
      const down = await look(page);
      assert.ok(up.blue.height > 3 * up.blue.width && down.blue.y > up.blue.y + 60);
    });
  },
);

Deno.test("coordination trees open on [0,1]^N, with the path on top", { ignore }, () => {
  const poses = (a: number, b: number) => [[-8 + 16 * a, 0], [0, 8 - 16 * b]];
  const data = scene("r2", BALLS, [poses(0, 0), poses(1, 0), poses(1, 1)]);
  const tree = chain("start", (s) => poses(0, s));
  tree.coordinates = tree.nodes.map((_, i) => [0, i / 39]);
  return withViewer({ ...data, trees: [tree] }, async (page) => {
    await page.getByRole("button", { name: "Projection" }).click();
    assert.equal(await page.getByLabel("Vertical coordinate").inputValue(), "progress");
    const { blue, dark } = await look(page);
    assert.ok(blue.height > 5 * blue.width);
    // The path runs along the bottom and up the right side.
    assert.ok(dark.x > blue.x + blue.height / 2 && dark.y > blue.y);
    assert.equal(await page.getByRole("button", { name: "Rotations" }).count(), 0);
  });
});
