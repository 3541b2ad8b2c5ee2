import assert from "node:assert/strict";
import { formatCsv, parseCsv } from "../../files/csv.ts";
import { latexDocument } from "../../experiments/exports/latex.ts";
import { escapeLatex } from "../../experiments/exports/latex_text.ts";
import { runsCsv } from "../../experiments/exports/runs_csv.ts";
import { summaryCsv } from "../../experiments/exports/summary_csv.ts";
import { summaryTable } from "../../experiments/exports/text_table.ts";
import { groupCampaign } from "../../experiments/statistics/mod.ts";
import { withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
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

Deno.test("LaTeX marks the best and the second, and spells out special characters", () => {
  const text = [...latexDocument("c", groupCampaign(results()))].join("");
  assert.match(text, /hara-c & 7\/7 & \\textbf\{4\.00 \[1\.00, 7\.00\]\}/);
  assert.match(text, /rrt-c \$\\delta\$=10 & 5\/7 & \\underline\{16\.0 \[4\.00, \$\\infty\$\]\}/);
  assert.equal(
    escapeLatex("[a_b] 5% \\x--é π 中"),
    "{[}a\\_b] 5\\% \\textbackslash{}x-{}-é $\\pi$ {[U+4E2D]}",
  );
});

Deno.test("the LaTeX compiles, whatever the names", { ignore: lacks("latex") }, async () => {
  const characters = Array.from({ length: 0x500 }, (_, code) => String.fromCodePoint(code)).join("");
  const names = [
    ...["\\end{table}} $x^^5c & #1 %", "[1cm]", "*", "a\n\nb", "‘’“”…€—🤖", "W".repeat(5000)],
    ...characters.match(/.{1,40}/gs)!,
  ];
  const [group] = groupCampaign(results());
  const groups = names.map((name) => ({
    ...group,
    modelLabel: name,
    contenders: group.contenders.map((contender) => ({ ...contender, label: name })),
  }));
  const published = simulate(
    await campaignOf("{models: discs-small, algorithm: rrt-c, delta: 10, seeds: 3}"),
    () => 1,
  );
  const long = gridOf(Array.from({ length: 80 }, (_, i) => [{ algorithm: "rrt", delta: i + 1 }, [i + 1]]));
  const text = [
    ...latexDocument(names[0], [...groups, ...[published.data, long].flatMap((d) => groupCampaign(d))]),
  ].join("");
  assert.match(text, /0\.510 \$\\pm\$ 0\.31/);
  await withTempDir(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/tables.tex`, text);
    const args = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "tables.tex"];
    const { success, stdout } = await new Deno.Command("pdflatex", { args, cwd }).output();
    const log = new TextDecoder().decode(stdout);
    assert.ok(success, log.slice(-1500));
    assert.doesNotMatch(log, /Float too large/);
  });
});

Deno.test("the terminal table spells a tuned setting as campaign files do", async () => {
  const campaign = await campaignOf(
    "{models: discs-small, algorithm: rrt, seeds: 2, tune: {moveProbability: [0.5, 1]}}",
  );
  const { data } = simulate(campaign, () => 1);
  const tuning = { ...data, runs: (id: string) => data.runs(id).filter(({ seed }) => seed > 2) };
  assert.match(summaryTable(tuning), /^discs-small: tuning moveProbability /);
});
