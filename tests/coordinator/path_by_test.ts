import assert from "node:assert/strict";
import { describeDetails } from "../../cli/plan_report.ts";
import { loadProblem, plan, readCampaign } from "../../mod.ts";
import { MemoryCampaign, tenTimes } from "../dashboard/memory_campaign.ts";
import { notices, open } from "../dashboard/screens.ts";
import { harrier, withTempDir } from "../support/cli.ts";
import { reportOf, requestsOf, start } from "./support.ts";

/** By seed. The second has every other optional field too, since they share a packed row. */
const FIGURES = [
  { pathBy: "crowd" },
  {
    pathBy: "hara-c",
    ...{ makespan: 2, flowtime: 3, cpuSeconds: 0.001, deltaUsed: 4, plannerSeconds: 0.001 },
    ...{ instanceHash: "0123456789ab", error: "crowd", fault: { at: 0.5, bodies: [1] }, metrics: { a: 5 } },
  },
  {},
  { pathBy: "crowd" },
];

/** Sweeps a campaign into `root/run`, as its only worker. */
async function sweep(root: string) {
  const campaign = {
    models: ["discs-small"],
    algorithms: ["rrt-c"],
    objective: "makespan",
    shorten: 1,
    seeds: 4,
  };
  await Deno.writeTextFile(`${root}/c.json`, JSON.stringify(campaign));
  await using coordinator = start(
    "sweep",
    `${root}/c.json`,
    "--dir",
    `${root}/run`,
    "--workers",
    "0",
    "--port",
    "0",
  );
  const [url] = await coordinator.says(/http:\/\/127\.0\.0\.1:\d+(?=\D)/);
  const headers = { authorization: `Bearer ${(await Deno.readTextFile(`${root}/run/token`)).trim()}` };
  const request = requestsOf("w", 4);
  const sync = (results) =>
    fetch(`${url}/worker/sync`, { method: "POST", headers, body: JSON.stringify(request({ results })) });
  const { tasks } = await (await sync([])).json();
  const refused = await sync([reportOf(tasks[0], { pathBy: "no\nname" })]);
  assert.match(await refused.text(), /pathBy/);
  assert.equal(refused.status, 400);
  const reply = await sync(tasks.map((task) => reportOf(task, FIGURES[task.seed - 1])));
  assert.equal((await reply.json()).finished, true);
  assert.equal(await coordinator.ended, 0);
  return coordinator.output;
}

Deno.test("whose path a run gave goes from a worker to the store, its exports, an import and a repair", () =>
  withTempDir(async (root) => {
    const warning = "in 2 of 4 runs the path is crowd's, and in 1 it is hara-c's";
    const run = async (...args: string[]) => {
      const { code, stdout, stderr } = await harrier(args);
      assert.equal(code, 0, stderr);
      return stdout;
    };
    assert((await sweep(root)).includes(`(1) ${warning}\n`));
    const { runs, warnings } = await readCampaign(`${root}/run`);
    assert.partialDeepStrictEqual(runs, FIGURES);
    assert(!("pathBy" in runs[2]));
    assert(warnings.includes(`${runs[0].algorithm}: ${warning}.`), String(warnings));

    const [header, ...rows] = (await run("export", `${root}/run`)).trimEnd().split("\n");
    assert.match(header, /,instanceHash,warnings,objective,pathBy(,|$)/);
    assert.match(rows[0], /,the path is crowd's,makespan,crowd(,|$)/);
    assert.match(rows[2], /,,makespan,(,|$)/);

    await run("export", `${root}/run`, "--format", "jsonl", "--out", `${root}/all.jsonl`);
    await run("import", `${root}/copy`, `${root}/all.jsonl`);
    await Deno.writeTextFile(`${root}/copy/store.json`, "{");
    assert.match(await run("repair", `${root}/copy`), /Salvaged: 4 results/);
    assert.deepEqual((await readCampaign(`${root}/copy`)).runs, runs);
  }));

Deno.test("a cell's page and a run's page say whose paths they are, if not the contender's", async () => {
  const view = new MemoryCampaign();
  const [mixed, own] = ["rrt-c", "harf-c"].map((algorithm) => view.addCell("maze", { algorithm }));
  view.addRuns(mixed, tenTimes(1).slice(0, 7), { pathBy: "crowd" });
  view.addRuns(mixed, [1, 2, null]);
  view.addRuns(own, tenTimes(1));
  const pathsBy = async (cell) => {
    const { blocks } = await open(view, `page=cell&cell=${cell.id}`);
    const { columns, sections } = blocks.find(({ id }) => id === "runs");
    const column = columns.findIndex(({ key }) => key === "pathBy");
    return column < 0 ? undefined : sections[0].rows.map((row) => row[column].text);
  };
  assert.deepEqual(await pathsBy(mixed), [...Array(7).fill("crowd"), ...Array(3).fill("–")]);
  assert.equal(await pathsBy(own), undefined);
  const said = async (query) => notices(await open(view, query));
  assert.match(await said(`page=cell&cell=${mixed.id}`), /rrt-c: in 7 of 10 runs the path is crowd's\./);
  assert.match(await said(`page=run&cell=${mixed.id}&seed=7`), /rrt-c: the path is crowd's\./);
  assert.doesNotMatch(await said(`page=run&cell=${mixed.id}&seed=8`), /the path is/);
});

Deno.test("plan's report has a line for a path that is another planner's", async () => {
  const problem = await loadProblem("discs-small");
  const result = await plan(problem, { algorithm: "hara-c", shorten: 0 });
  assert.deepEqual(describeDetails(problem, { ...result, pathBy: "crowd" }), [
    "the path is crowd's, not hara-c's",
    ...describeDetails(problem, result),
  ]);
});
