import assert from "node:assert/strict";
import { join } from "node:path";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { GENERATORS } from "../../problems/generators/table.ts";
import { loadProblem } from "../../problems/load.ts";
import { movingAiMap, refused, withFiles } from "../problems/samples.ts";
import { harrier } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";

const MAP = movingAiMap(["....", ".@@.", "...."]);
const AGENTS = [[0, 0, 3, 2], [1, 0, 0, 1], [3, 1, 2, 2], [0, 2, 2, 0]];
const scenario = (agents: number[][]) =>
  `version 1\n${agents.map((cells) => `0\tmy yard.map\t4\t3\t${cells.join("\t")}\t2.41\n`).join("")}`;

function mapf(options: Record<string, number>, scen = scenario(AGENTS), seed = 1, map = MAP) {
  return GENERATORS.mapf.generate(options, seed, {
    map: { name: "yard.map", text: map },
    scen: { name: "maps/yard-1.scen", text: scen },
  });
}

Deno.test("generate mapf puts discs on the centres of the first agents' cells", async () => {
  await withFiles(
    { "yard.map": MAP, "yard-1.scen": scenario(AGENTS).replaceAll("\n", "\r\n") },
    async (dir) => {
      const [map, scen, out] = ["yard.map", "yard-1.scen", "p.json"].map((name) => join(dir, name));
      assert.equal((await harrier(["generate", "mapf", map, scen, "--agents", "2", "--out", out])).code, 0);
      const problem = await loadProblem(out);
      assert.deepEqual(problem, mapf({ agents: 2 }));
      assert.deepEqual(problem.robots, [
        { shape: { disc: 0.35 }, start: [0.5, 0.5], goal: [3.5, 2.5] },
        { shape: { disc: 0.35 }, start: [1.5, 0.5], goal: [0.5, 1.5] },
      ]);
      assert.deepEqual(problem.bounds, { min: [0, 0], max: [4, 3] });
      assert.deepEqual(problem.obstacles, [{ box: { min: [1, 1], max: [3, 2] } }]);
      assert.match((await harrier(["generate", "mapf", map, scen, "--out", scen])).stderr, /would overwrite/);
    },
  );
});

Deno.test("other seeds draw other agents of the scenario, repeatably", () => {
  const all = mapf({}).robots.map((robot) => JSON.stringify(robot));
  const draw = (seed: number) =>
    mapf({ agents: 2 }, undefined, seed).robots.map((robot) => JSON.stringify(robot));
  const draws = [2, 3, 4, 5, 6, 7].map(draw);
  assert.equal(all.length, 4);
  assert.ok(draws.flat().every((robot) => all.includes(robot)));
  assert.ok(new Set(draws.map(String)).size > 2);
  assert.deepEqual(draw(2), draws[0]);
});

Deno.test("a scenario that does not fit its map is refused with its line", async () => {
  const cases: [() => unknown, RegExp][] = [
    [() => mapf({ agents: 5 }), /yard-1\.scen: holds only 4 agents, not 5/],
    [() => mapf({ radius: 0.5 }), /radius: expected a number from 0\.001 to 0\.498/],
    [() => mapf({}, scenario([[1, 1, 0, 0]])), /line 2: the start \(1, 1\) is a blocked cell/],
    [() => mapf({}, scenario([[0, 0, 4, 0]])), /the goal \(4, 0\) lies off the map/],
    [
      () => mapf({}, scenario([[0, 0, 1, 0], [2, 0, 1, 0]])),
      /line 3: the goal \(1, 0\) is also that of line 2/,
    ],
    [() => mapf({}, undefined, 1, movingAiMap(["."])), /is for a map of 4 x 3, but the map is 1 x 1/],
    [() => mapf({}, scenario([[0, 0, 1]])), /line 2: expected bucket, map, width/],
    [() => mapf({}, "version 1\n"), /holds no agents/],
    [() => mapf({}, MAP, 1, scenario(AGENTS)), /yard\.map: is no MovingAI map/],
  ];
  for (const [work, message] of cases) await refused(work, message);
});

Deno.test(
  "the largest discs start and end free on MovingAI's maps",
  { ignore: lacks("mapf-resources") },
  () => {
    const folder = Deno.env.get("MAPF_RESOURCES")!;
    const read = (name: string) => Deno.readTextFileSync(join(folder, name));
    for (const name of ["room-32-32-4", "den312d"]) {
      const problem = mapf({ agents: 200, radius: 0.498 }, read(`${name}.scen`), 1, read(`${name}.map`));
      assert.equal(compileScene(problem).start.length, 200);
    }
  },
);
