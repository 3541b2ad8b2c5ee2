import assert from "node:assert/strict";
import { join } from "node:path";
import { assertHasAll, assertHolds, assertKeys, Folder, SWAP, words } from "../support.ts";
import { isRefused, reads, stopsAndResumes } from "./campaign_program.ts";
import { addPlanners, assertNear, DETOUR, getJson, readCsv } from "./support.ts";

const SETTING_COLUMNS = `model algorithm delta moveProbability kappa informed neighbors quickDepth
  rotationWeight metric coordination orthogonal chainSteps deltaDistribution randomRotations until timeLimit
  maxIterations memoryLimit shorten shortenAttempts`;
const RUN_COLUMNS = words(`${SETTING_COLUMNS} seed solved stop firstPathSeconds seconds iterations steered
  nodes rawLength length worker cpu revision error cellId stage robots family instance cpuSeconds makespan
  flowtime deltaUsed plannerSeconds instanceHash warnings objective`);
const SUMMARY_COLUMNS = words(`${SETTING_COLUMNS} runs solved errors successRate successRateLow
  successRateHigh medianSeconds medianSecondsLow medianSecondsHigh solvedSecondsMean solvedSecondsSd lengthMean
  lengthSd rawLengthMean rawLengthSd steeringRate nodesMean iterationsMean speedUp speedUpLow speedUpHigh p
  adjustedP verdict warnings contender cellId baseline stage robots family invalid crashed noWay makespanMean
  makespanSd flowtimeMean flowtimeSd cpuSecondsMean auto pairs lengthRatio lengthRatioLow lengthRatioHigh
  makespanRatio makespanRatioLow makespanRatioHigh flowtimeRatio flowtimeRatioLow flowtimeRatioHigh objective`);

const CAMPAIGN = {
  name: "pinned",
  seeds: 1,
  timeLimit: 40,
  planners: {
    mine: { module: "mine.ts", clearance: true },
    lab: {
      command: [Deno.execPath(), "run", "-A", "lab.js"],
      files: ["detour.json"],
      parameters: { does: ["solve", "cheat", "quit", "crash"] },
      memoryLimit: 3000,
    },
  },
  grids: [
    { models: ["swap.json"], algorithms: ["lab"] },
    { models: ["swap.json"], algorithms: ["mine"], tune: { "mine.slowness": [2] }, tuneSeeds: 1 },
    { models: ["loose.json"], algorithms: ["crowd"], objective: "flowtime", shortenAttempts: 3 },
    {
      models: [{ generate: "discs", count: [2, 3], name: "fleet" }],
      algorithms: ["rrt-c", "hara-c"],
      seeds: 2,
    },
    { models: [{ instances: "./room-*.json", name: "rooms" }, "./room-*.json"], algorithms: ["auto"] },
  ],
};
const TASKS = 18;

/** The id under which 1.1 stored crowd's runs on loose.json. With another, a resumed campaign runs them again. */
const LOOSE_CELL = "cdf3e87b29b6f71aa209e540065d6110";

function prepare(folder: Folder): void {
  const [red, blue] = SWAP.robots;
  addPlanners(folder);
  folder.write("room-1.json", { ...SWAP, name: "room-1", robots: [red] });
  folder.write("room-2.json", { ...SWAP, name: "room-2", robots: [blue] });
  folder.write("loose.json", {
    ...SWAP,
    name: "loose",
    robots: [{ ...red, goal: { position: [8, 8], radius: 1 }, maxSpeed: 2 }, { ...blue, goal: undefined }],
    obstacles: [{ polygon: [[4, 1], [6, 1], [5, 3]] }],
    tethers: [{ robots: [0, 1], points: [[0, 0], [0, 0]], length: 12 }],
  });
  folder.write("campaign.json", CAMPAIGN);
}

/** The page that the dashboard first sends for an address. */
async function screen(url: string, query: string) {
  let text = "";
  const response = await fetch(`${url}/api/events?${query}`, { signal: AbortSignal.timeout(120_000) });
  for await (const piece of response.body!.pipeThrough(new TextDecoderStream())) {
    const data = /^event: ?screen\ndata: ?(.*)\n/m.exec(text += piece)?.[1];
    if (data) return JSON.parse(data);
  }
  assert.fail(`no screen for ?${query}`);
}

Deno.test("release 1.1: a campaign with families and planners of its own", async (t) => {
  using folder = new Folder();
  prepare(folder);
  const runs = await stopsAndResumes(join(folder.path, "campaign.json"), join(folder.path, "run"));
  const lab = (does: string) => runs.find((run) => run.parameters.does === does)!;
  const mine = runs.find((run) => run.algorithm === "mine" && run.stage === "final")!;
  const exported = (flags: string) => folder.run(`export run --format ${flags}`);
  const [runsCsv, summaryCsv, bestCsv, scalingCsv, text, latex, table] = await Promise.all([
    "runs",
    "summary --baseline rrt-c",
    "best",
    "scaling",
    "text",
    "latex",
    "latex --table summary",
    "svg --out charts",
    "jsonl --out archive.jsonl",
  ].map(exported));
  const lines = folder.read("archive.jsonl").trim().split("\n").map((line) => JSON.parse(line));
  const cells = lines.filter(({ type }) => type === "cell").map(({ cell }) => cell);

  await t.step("the library refuses a bad campaign", () => {
    return isRefused(join(folder.path, "none"));
  });

  await t.step("the library's runs", () => {
    assert.equal(runs.length, TASKS);
    assert(runs.every((run) => run.algorithm !== "auto" && run.settings.algorithm === run.algorithm));
    const member = runs.find((run) => run.robots === 3 && run.algorithm === "rrt-c" && run.seed === 2)!;
    assertHolds(member, { family: "fleet", stage: "grid", solved: true, stale: false });
    assertKeys(
      member,
      `model instance parameters cellId stop firstPathSeconds seconds iterations steered nodes rawLength length
      lengthOverTime makespan flowtime cpuSeconds deltaUsed worker cpu revision`,
    );
    assert.equal(member.problem!.robots.length, 3);
    assertHolds(runs.find((run) => run.model === "loose"), {
      cellId: LOOSE_CELL,
      settings: { algorithm: "crowd", objective: "flowtime", shortenAttempts: 3, timeLimit: 40 },
    });
  });

  await t.step("outside planners get their tasks, and are judged by their answers", () => {
    const told = { givenSeed: 1, givenLimit: 40 },
      solved = { stop: "solved", path: DETOUR, plannerSeconds: 0 };
    assertHolds(mine, { ...solved, parameters: { slowness: 2 }, metrics: told, times: [0, 8, 24, 32] });
    assertHolds(lab("solve"), { ...solved, algorithm: "lab", metrics: told, nodes: 41, iterations: 7 });
    assertNear(lab("solve").makespan, 16);
    assertNear(lab("solve").flowtime, 32);
    assertHolds(["cheat", "quit", "crash"].map(lab), [
      { solved: false, stop: "invalid-path" },
      { solved: false, stop: "time-limit" },
      { solved: false, stop: "crashed" },
    ]);
    assert.match(lab("crash").error!, /last words/);
  });

  await t.step("the CSV exports keep their columns in order, with the campaign's own by name", () => {
    const rows = readCsv(runsCsv, RUN_COLUMNS);
    assert.equal(rows.length, TASKS);
    assertHolds(rows.find((row) => row.does === "solve"), {
      robots: "2",
      instance: "swap",
      plannerSeconds: "0",
      givenSeed: "1",
      "metric.nodes": "41",
    });
    assertHolds(rows.find((row) => row.model === "loose"), { objective: "flowtime" });
    const member = rows.find((row) => row.count === "3")!;
    assertHolds(member, { family: "fleet", robots: "3" });
    assert.match(member.instanceHash, /^[\da-f]{12}$/);

    const summary = readCsv(summaryCsv, SUMMARY_COLUMNS);
    assertHolds(summary.find((row) => row.does === "cheat"), { invalid: "1", crashed: "0", noWay: "0" });
    assertHolds(summary.find((row) => row.slowness === "2"), { makespanMean: "32", flowtimeMean: "64" });
    assertHolds(summary.find((row) => row.count === "3" && row.algorithm === "hara-c"), { pairs: "2" });
    const picked = summary.find((row) => row.family === "rooms")!;
    assert(picked.auto === "true" && picked.algorithm !== "auto");

    const best = readCsv(bestCsv, SUMMARY_COLUMNS);
    assert.deepEqual(best.filter((row) => row.algorithm === "lab").map((row) => row.does), ["solve"]);
    const scaling = readCsv(scalingCsv, SUMMARY_COLUMNS);
    assert.deepEqual(
      scaling.filter((row) => row.family === "fleet").map((row) => row.count),
      words("2 2 3 3"),
    );
  });

  await t.step("the other exports", () => {
    assert.match(text, /hara-c/);
    for (
      const label of words("summary summary-length summary-makespan summary-flowtime loose-time loose-cost")
    ) {
      assert(latex.includes(`\\label{tab:${label}}`), label);
    }
    assert(table.includes("\\label{tab:summary}") && !table.includes("\\begin{document}"));
    assert.match(
      folder.read(`charts/${folder.list("charts").find((name) => name.endsWith(".svg"))}`),
      /<svg/,
    );
  });

  await t.step("the archive holds what is new, and imports whole", async () => {
    assert(cells.every(({ settings }) => settings.algorithm !== "auto"));
    const { outside } = cells.find(({ id }) => id === mine.cellId);
    assertHolds(outside, { kind: "module", parameters: { slowness: 2 } });
    assertKeys(outside, "hash source");
    assertHolds(lines.find(({ model }) => model?.family?.axes.count === 3), {
      model: { family: { name: "fleet", pooled: true } },
      recipe: { generate: "discs" },
    });
    assertHolds(lines.find(({ run }) => run?.cellId === mine.cellId && run.seed === 1), {
      run: { makespan: 32, flowtime: 64, plannerSeconds: 0, metrics: mine.metrics },
      times: mine.times,
    });
    await folder.run("import copy archive.jsonl");
    assert.deepEqual(new Set(await reads(join(folder.path, "copy"))), new Set(runs));
  });

  await t.step("damage exits with 2, and repair keeps the original and the results", async () => {
    folder.write("copy/store.json", "{");
    await folder.run("status copy", 2);
    await folder.run("repair copy");
    assertHasAll(folder.list("copy/damaged-1"), ["lost.txt", "store.sqlite3"]);
    const { done, warnings } = JSON.parse(await folder.run("status copy --json"));
    assert.deepEqual([done, typeof warnings[0]], [TASKS, "string"]);
  });

  await t.step("the new pages and routes, and a worker that is allowed planners", async (t) => {
    const [first, ...rest] = CAMPAIGN.grids;
    folder.write("campaign.json", { ...CAMPAIGN, grids: [{ ...first, seeds: 2 }, ...rest] });
    await using coordinator = folder.start(
      "sweep campaign.json --dir run --port 0 --workers 0 --rerun-stale",
    );
    const url = await coordinator.url();

    await t.step("pages", async () => {
      const shown = new Set<string>();
      const queries = [
        "",
        "page=summary",
        "page=scaling&family=fleet&axis=count",
        "page=compare&model=swap&stage=final&show=all&cost=makespan",
        "page=compare&model=swap&stage=final&show=all&cost=flowtime",
        "page=compare&model=swap&stage=final&show=all&cost=flowtime&parameter.does=solve",
      ];
      for (const query of queries) {
        const { title, blocks } = await screen(url, query);
        shown.add(query.includes("compare") ? JSON.stringify(blocks) : title);
      }
      assert.equal(shown.size, queries.length);
    });

    await t.step("motions", async () => {
      const motion = (cellId: string) => getJson(`${url}/api/motion?cell=${cellId}&seed=1`);
      assertHolds(await motion(mine.cellId), { problem: SWAP, path: DETOUR, times: mine.times });
      const invalid = await motion(lab("cheat").cellId);
      assertHolds(invalid, { path: [DETOUR[0], DETOUR[3]], fault: { edge: 0 } });
      assertKeys(invalid.fault, "fraction bodies");
      assert.equal(typeof invalid.reason, "string");
    });

    await t.step("workers", async () => {
      const cell = cells.find(({ id }) => id === lab("solve").cellId);
      const route = `${url}/worker/planner/${cell.outside.hash}`;
      const refused = await fetch(route);
      await refused.body?.cancel();
      assert.equal(refused.status, 401);
      const planner = await getJson(route, { authorization: `Bearer ${folder.read("run/token").trim()}` });
      assertHolds(planner, { kind: "command", start: CAMPAIGN.planners.lab.command });
      assertKeys(planner.files, "lab.js detour.json");
      await folder.run(`worker ${url} --token-file run/token --threads 1 --allow-planners`);
      await coordinator.exits(0);
    });
  });
});
