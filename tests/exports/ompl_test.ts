import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { convertExperiment, countIncorrect } from "../../experiments/exports/ompl/import.ts";
import { parseOmplLog } from "../../experiments/exports/ompl/parse.ts";
import { omplLogs } from "../../experiments/exports/ompl/write.ts";
import { groupCampaign } from "../../experiments/statistics/mod.ts";
import { family } from "../dashboard/memory_campaign.ts";
import { ROOT, withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { dataOf, gridOf } from "../support/results.ts";

const NAME = "../my model\n|>>> é";
const data = gridOf([
  [{ algorithm: "rrt-c", delta: 10, timeLimit: 9 }, [0.125, Infinity, 3e-7]],
  [{ algorithm: "hara-c" }, [1, 2]],
], NAME);
const ours = data.cells().flatMap((cell) => data.runs(cell.id));
const [log] = omplLogs("c", groupCampaign(data), new Date(0));
const TEXT = [...log.text].join("");
const read = (text: string) => parseOmplLog(text, "x.log").map((experiment) => convertExperiment(experiment));

async function run(cwd: string, program: string, ...args: string[]) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

/** What OMPL's own reader makes of a log, as the rows of each query. */
async function query(dir: string, file: string, ...queries: string[]) {
  await run(dir, "ompl_benchmark_statistics", file, "-d", "b.db");
  using database = new DatabaseSync(`${dir}/b.db`);
  return queries.map((sql) => database.prepare(sql).all().map(Object.values));
}

Deno.test(
  "OMPL's reader stores our values",
  { ignore: lacks("ompl-tools") },
  () =>
    withTempDir(async (dir) => {
      await Deno.writeTextFile(`${dir}/${log.fileName}`, TEXT);
      const [experiments, planners, runs, progress] = await query(
        dir,
        log.fileName,
        "select name, timelimit from experiments",
        "select name from plannerConfigs",
        `select run_seed, solved, time, solution_length, simplified_solution_length, graph_states, description
         from runs join enums on value = status order by id`,
        "select time, best_cost from progress order by runid",
      );
      assert.deepEqual(experiments, [["_._my_model_é", 60]]);
      assert.deepEqual(planners.flat(), ["rrt-c delta=10 timeLimit=9", "hara-c"]);
      assert.deepEqual(
        runs,
        ours.map((
          r,
        ) => [
          r.seed,
          +r.solved,
          r.seconds,
          r.rawLength,
          r.length,
          30,
          r.solved ? "Exact solution" : "Timeout",
        ]),
      );
      assert.deepEqual(progress, ours.flatMap((r) => r.lengthOverTime));
    }),
);

Deno.test(
  "a log written by OMPL imports as OMPL's reader reads it",
  { ignore: lacks("ompl-libraries") || lacks("ompl-tools") },
  () =>
    withTempDir(async (dir) => {
      const includes = (await run(dir, "pkg-config", "--cflags-only-I", "ompl")).trim().split(/\s+/);
      await run(
        dir,
        "g++",
        `${ROOT}tests/exports/real_benchmark.cpp`,
        ...includes,
        "-lompl",
        "-o",
        "benchmark",
      );
      await run(dir, `${dir}/benchmark`, "real.log");
      const [imported] = read(await Deno.readTextFile(`${dir}/real.log`));
      const [expected] = await query(
        dir,
        "real.log",
        `select status = 6 and correct_solution, graph_states,
         iif(status = 6 and correct_solution, iif(simplified_correct_solution, simplified_solution_length, solution_length), null),
         iif(status = 6 and correct_solution, min(time, coalesce(
           (select min(time) from progress where runid = id and best_cost is not null), time)), null)
       from runs order by id`,
      );
      const figures = imported.runs.map((r) => [+r.solved, r.nodes, r.length, r.firstPathSeconds]);
      const rounded = (rows) => rows.map((row) => row.map((value) => value?.toPrecision(10)));
      assert.deepEqual(rounded(figures), rounded(expected));
      const [{ modelLabel, contenders }] = groupCampaign(dataOf(imported));
      assert.equal(modelLabel, "round the disc");
      assert.deepEqual(
        contenders.map(({ label }) => label),
        ["OMPL RRTConnect range=0.1", "OMPL RRTConnect range=0.4", "OMPL RRTstar", "OMPL Crawler"],
      );
      assert.equal(contenders[3].sample.summary.solved, 0);
    }),
);

Deno.test("our own log reads back with its figures and each planner's limit", () => {
  const [{ runs, cells }] = read(TEXT);
  const figures = (
    r,
  ) => [r.solved, r.firstPathSeconds, r.seconds, r.rawLength, r.length, r.nodes, r.lengthOverTime];
  assert.deepEqual(runs.map(figures), ours.map(figures));
  assert.deepEqual(cells.map((cell) => cell.settings.timeLimit), [9, 60]);
});

Deno.test("the same log gives the same tasks again, and another log new ones", () => {
  const tasks = ({ runs }) => runs.slice(0, 3).map((r) => `${r.cellId} ${r.seed}`);
  const [first, again, other] = read(TEXT + TEXT + TEXT.replace("0.125; ", "0.25; "));
  assert.deepEqual(tasks(again), tasks(first));
  assert.equal(other.cells[0].id, first.cells[0].id);
  assert.equal(new Set([...tasks(first), ...tasks(other)]).size, 6);
});

Deno.test("a log cut short at any line is refused, and a damaged one by its line", () => {
  const lines = TEXT.trimEnd().split("\n");
  for (let kept = 0; kept < lines.length; kept++) {
    assert.throws(() => read(lines.slice(0, kept).join("\n")), { name: "InputError" }, `${kept} lines`);
  }
  const line = lines.findIndex((text) => text.startsWith("0.125; ")) + 1;
  assert.throws(
    () => read(TEXT.replace("0.125; ", "0,125; ")),
    new RegExp(`x.log: line ${line}: time: expected a`),
  );
  assert.throws(() => read(TEXT.replace("0.125; ", "")), new RegExp(`line ${line}: expected 10 values`));
});

Deno.test("models whose names give the same file name get a log each", () => {
  const [group] = groupCampaign(data);
  const groups = ["a b", "A/b"].map((name, i) => ({
    ...group,
    modelLabel: name,
    model: { name, hash: `h${i}` },
  }));
  assert.deepEqual(omplLogs("c", groups, new Date()).map((file) => file.fileName), ["a_b.log", "A_b-h1.log"]);
});

Deno.test("a run that only its status calls solved needs a time too, and is counted if incorrect", () => {
  const byStatus = TEXT.replaceAll("solved BOOLEAN", "other BOOLEAN");
  assert.throws(() => read(byStatus.replace("0.125; ", "; ")), /has a solved run with no time/);
  const incorrect = byStatus.replaceAll("other BOOLEAN", "correct solution BOOLEAN").replace(
    "0.125; 1; ",
    "0.125; 0; ",
  );
  assert.equal(countIncorrect(parseOmplLog(incorrect, "x.log")[0]).plainly, 1);
});

Deno.test("a negative length in a log is refused by its line", () => {
  const negative = TEXT.replace("0.125; 1; 6; ", "0.125; 1; 6; -");
  assert.throws(() => read(negative), /line \d+: solution length: expected at least 0/);
});

const logFile = (name: string) => Deno.readTextFileSync(`${ROOT}tests/exports/logs/${name}.log`);
const summaries = (text: string) =>
  groupCampaign(dataOf(read(text)[0]))[0].contenders.map((c) => c.sample.summary);

Deno.test("a best cost gives the time of the first path, whatever its type is called", () => {
  for (const type of ["DOUBLE", "FLOAT", "double", "NUMERIC"]) {
    const text = logFile("cost-as-double").replace("DOUBLE", type);
    assert.deepEqual(summaries(text).map(({ medianSeconds }) => medianSeconds.value), [0.1, 0.1], type);
  }
  const respelled = TEXT.replaceAll("REAL", "DOUBLE").replaceAll("BOOLEAN", "BOOL").replaceAll(
    "INTEGER",
    "INT",
  );
  assert.deepEqual(
    summaries(respelled),
    summaries(TEXT).map((own, i) => ({ ...own, seeds: summaries(respelled)[i].seeds })),
  );
});

Deno.test("a path that the log marks as incorrect is invalid and unsolved", () => {
  const [{ solved, runs, invalid, medianSeconds }] = summaries(logFile("incorrect-solutions"));
  assert.deepEqual([solved, runs, invalid, medianSeconds.value], [2, 6, 4, Infinity]);
  const strict = logFile("incorrect-solutions").replace("correct solution", "correct solution strict");
  assert.deepEqual(countIncorrect(parseOmplLog(strict, "x.log")[0]), { plainly: 0, strictly: 4 });
});

Deno.test("a path that simplifying spoiled keeps the length that it had before", () => {
  const text = TEXT.replaceAll("steered INTEGER", "simplified correct solution BOOLEAN").replace(
    "; 25; ",
    "; 0; ",
  );
  assert.deepEqual(read(text)[0].runs.slice(0, 3).map((r) => r.length), [20.125, null, 10 + 3e-7]);
});

Deno.test("a run with an unknown status is no time-out", () => {
  const stops = [0, 4, 5, 7, 8, 9].map((status) => {
    const [{ stop, error }] =
      read(logFile("cost-as-double").replace("12.0; 1; 6;", `; 0; ${status};`))[0].runs;
    return [stop, /threw|Crash|aborted|infeasible/.exec(error ?? "")?.[0]].join(" ").trim();
  });
  assert.deepEqual(stops, [
    "error threw",
    "time-limit",
    "time-limit",
    "error Crash",
    "error aborted",
    "no-way infeasible",
  ]);
});

Deno.test("an outside planner's log keeps its invalid paths, costs and metrics", {
  ignore: lacks("ompl-tools"),
}, () =>
  withTempDir(async (dir) => {
    const text = [...omplLogs("c", groupCampaign(family()), new Date())[0].text].join("");
    assert.deepEqual(summaries(text).map((own) => [own.invalid, own.flowtime?.mean]), [[0, 40], [0, 20], [
      0,
      60,
    ], [7, undefined]]);
    await Deno.writeTextFile(`${dir}/a.log`, text);
    const [totals] = await query(
      dir,
      "a.log",
      "select sum(solved), sum(correct_solution = 0), sum(metric_expansions) from runs",
    );
    assert.deepEqual(totals, [[30, 7, 140]]);
  }));
