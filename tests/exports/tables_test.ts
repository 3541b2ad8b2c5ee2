import assert from "node:assert/strict";
import { formatCsv, parseCsv } from "../../files/csv.ts";
import { runsCsv } from "../../experiments/exports/runs_csv.ts";
import { bestCsv, scalingCsv, summaryCsv } from "../../experiments/exports/summary_csv.ts";
import { summaryTable } from "../../experiments/exports/text_table.ts";
import { groupCampaign } from "../../experiments/statistics/mod.ts";
import { family } from "../dashboard/memory_campaign.ts";
import { campaignOf, gridOf, simulate } from "../support/results.ts";

const results = (name = "m") =>
  gridOf([
    [{ algorithm: "rrt-c", delta: 10 }, [4, 8, 12, 16, 20, Infinity, Infinity]],
    [{ algorithm: "hara-c" }, [1, 2, 3, 4, 5, 6, 7]],
  ], name);
const rowsOf = (pieces: Iterable<string>) => parseCsv([...pieces].join(""));
const fields = (row: Record<string, string>, names: string) =>
  names.split(" ").map((name) => row[name]).join();

Deno.test("runs has a row a task, with the settings that its planner read", () => {
  const rows = rowsOf(runsCsv(groupCampaign(results())));
  const names =
    "model algorithm delta moveProbability timeLimit seed solved stop firstPathSeconds length worker";
  assert.equal(rows.length, 14);
  assert.equal(fields(rows[0], names), "m,rrt-c,10,1,60,1,true,solved,4,14,w");
  assert.equal(fields(rows[6], names), "m,rrt-c,10,1,60,7,false,time-limit,,,w");
  assert.equal(fields(rows[7], names), "m,hara-c,,,60,1,true,solved,1,11,w");
});

Deno.test("a run that served two stages is listed once", async () => {
  const campaign = await campaignOf(
    "{models: discs-small, algorithm: rrt, seeds: 3, tune: {delta: [1, 2], moveProbability: [0.5, 1]}}",
  );
  const { data, runs } = simulate(campaign, ({ delta }) => delta!);
  const tasks = rowsOf(runsCsv(groupCampaign(data))).map((row) => `${row.cellId} ${row.seed}`);
  assert.deepEqual(tasks.sort(), runs.map((run) => `${run.cellId} ${run.seed}`).sort());
});

Deno.test("summary measures speed-ups against the fastest, or the baseline named", () => {
  const groups = groupCampaign(results());
  const names = "runs solved medianSeconds medianSecondsHigh solvedSecondsMean speedUp baseline";
  assert.equal(fields(rowsOf(summaryCsv(groups))[0], names), "7,5,16,Inf,12,0.25,hara-c");
  assert.equal(fields(rowsOf(summaryCsv(groups, "RRT-C"))[1], names), "7,7,4,7,4,4,rrt-c delta=10");
});

Deno.test("a spreadsheet takes no name for a formula, and negative numbers stay numbers", () => {
  const names = ["=1+1", "+1", "-a", "@x", " =1", "\t1"];
  const rows = parseCsv(formatCsv(["v"], [...names, -1, 'a,"b"\nc', "a;=1"].map((value) => [value])));
  assert.deepEqual(rows.map(({ v }) => v), [...names.map((name) => `'${name}`), "-1", 'a,"b"\nc', "a;=1"]);
});

Deno.test("the terminal table puts the fastest first and passes on no control character", () => {
  const table = summaryTable(results("a\x1b[2Jb"));
  assert.match(table, /^a \[2Jb .*\n {2}hara-c +7\/7 +4\.00 \[1\.00, 7\.00\].*\n {2}rrt-c delta=10 +5\/7/);
});

Deno.test("the terminal table spells a tuned setting as campaign files do", async () => {
  const campaign = await campaignOf(
    "{models: discs-small, algorithm: rrt, seeds: 2, tune: {moveProbability: [0.5, 1]}}",
  );
  const { data } = simulate(campaign, () => 1);
  const tuning = { ...data, runs: (id: string) => data.runs(id).filter(({ seed }) => seed > 2) };
  assert.match(summaryTable(tuning), /^discs-small: tuning moveProbability /);
});

Deno.test("new columns of runs follow stage, and a campaign's own names hide none", () => {
  const text = [...runsCsv(groupCampaign(family()))].join("");
  assert.match(
    text,
    /^model,.*,stage,robots,family,instance,cpuSeconds,makespan,flowtime,deltaUsed,.*,objective,.*bias,expansions,metric\.seed,count\n/,
  );
  const names =
    "algorithm delta seed robots family instance makespan flowtime bias expansions metric.seed count";
  assert.equal(fields(parseCsv(text)[11], names), "lab,,2,20,discs,discs count=20 seed=2,5,20,0.1,7,3,20");
});

Deno.test("summary counts invalid paths and compares a family in pairs, against auto if asked", () => {
  const rows = rowsOf(summaryCsv(groupCampaign(family()), "auto"));
  const names =
    "contender invalid crashed flowtimeMean nodesMean pairs speedUp speedUpHigh flowtimeRatio auto";
  assert.deepEqual([0, 1, 3].map((row) => fields(rows[row], names)), [
    "hara-c,0,0,40,400,,,,,true",
    "lab bias=0.1,0,0,20,,10,0.25,0.25,0.5,false",
    "cheat,7,3,,400,10,0,0,,false",
  ]);
});

Deno.test("best and scaling keep each planner's fastest setting, and scaling follows the axis", () => {
  const lab = (pieces) =>
    rowsOf(pieces).filter((row) => row.algorithm === "lab").map((row) => fields(row, "count bias"));
  const groups = groupCampaign(family());
  assert.deepEqual(lab(bestCsv(groups)), ["20,0.5", "10,0.1", "40,0.5"]);
  assert.deepEqual(lab(scalingCsv(groups)), ["10,0.1", "20,0.5", "40,0.5"]);
});

Deno.test("the terminal has invalid paths, costs and speed-ups, then models against planners", () => {
  const table = summaryTable(family());
  assert.match(table, /^discs count=20 +solved +invalid +crashed .* makespan +flowtime .* speed-up\n/);
  assert.match(table, /\n {2}lab bias=0\.5 +10\/10 +0 +0 .* 15\.0 +60\.0 .* 0\.500\n/);
  assert.match(table, /auto \(hara-c\) +lab +cheat\n {2}discs count=20 +110 +220 +∞ \(0%\)\n/);
});
