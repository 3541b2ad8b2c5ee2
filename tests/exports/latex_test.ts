import assert from "node:assert/strict";
import { latexDocument, latexTable } from "../../experiments/exports/latex/document.ts";
import { escapeLatex, spreadText } from "../../experiments/exports/latex/text.ts";
import { groupCampaign } from "../../experiments/statistics/mod.ts";
import { PLANNER_REVISION } from "../../planner/model/result.ts";
import { VERSION } from "../../planner/model/version.ts";
import { family } from "../dashboard/memory_campaign.ts";
import { withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { campaignOf, gridOf, simulate } from "../support/results.ts";

const results = () =>
  gridOf([
    [{ algorithm: "rrt-c", delta: 10 }, [4, 8, 12, 16, 20, Infinity, Infinity]],
    [{ algorithm: "hara-c" }, [1, 2, 3, 4, 5, 6, 7]],
  ]);

function compile(text: string) {
  return withTempDir(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/tables.tex`, text);
    const args = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "tables.tex"];
    const { success, stdout } = await new Deno.Command("pdflatex", { args, cwd }).output();
    const log = new TextDecoder().decode(stdout);
    assert.ok(success, log.slice(-1500));
    assert.doesNotMatch(log, /Float too large/);
    return log;
  });
}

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
  assert.match(text, /published\} & .*\\textit\{0\.51 \$\\pm\$ 0\.31\}/);
  const labels = text.match(/\\label\{.*\}/g)!;
  assert.equal(new Set(labels).size, labels.length);
  await compile(text);
});

Deno.test("the summary table has a label, a unit that suits it, and its conditions in the caption", () => {
  const text = latexTable("summary", groupCampaign(family()));
  assert.match(text, /\\caption\{Median time to the first path \(ms\) .*\n\\label\{tab:summary\}/);
  for (
    const part of [
      "60 s",
      "seeds 1{--}10",
      "CPU: cpu A",
      `Harrier ${VERSION}`,
      `revision ${PLANNER_REVISION}`,
    ]
  ) {
    assert.ok(/\\caption.*/.exec(text)![0].includes(part), part);
  }
  assert.match(
    text,
    /discs count=20 & \\textbf\{110\} & \\underline\{220\} & .*0\\%, 7 invalid.*\n.*bias=0\.5/,
  );
  assert.throws(() => latexTable("sumary", groupCampaign(family())), /there are summary, summary-length/);
});

Deno.test("a mean and its deviation end at the same digit", () => {
  const spreads = [[0.51234, 0.314], [105.26, 0.7], [19_526, 3449], [2.345, 150], [0.99996, 0.0001], [7, 0], [
    7,
    null,
  ]];
  assert.deepEqual(
    spreads.map(([mean, sd]) => spreadText({ mean: mean!, sd })),
    ["0.51 ± 0.31", "105 ± 1", "19500 ± 3400", "2.3 ± 150.0", "1.00 ± 0.00", "7.00 ± 0.00", "7.00"],
  );
});

Deno.test("tables go into a two-column paper as they are", { ignore: lacks("latex") }, async () => {
  const tables = ["summary", "discs-count-10-time"].map((label) =>
    latexTable(label, groupCampaign(family()))
  );
  const log = await compile(
    String.raw`\documentclass[twocolumn]{article}\usepackage{booktabs,graphicx}\begin{document}Text.
    ${tables.join("")}\end{document}`,
  );
  assert.doesNotMatch(log, /Overfull/);
});
