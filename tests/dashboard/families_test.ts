import assert from "node:assert/strict";
import { createDashboard } from "../../dashboard/app.ts";
import { parseCsv } from "../../files/csv.ts";
import { family, MemoryCampaign, tenTimes } from "./memory_campaign.ts";
import { figure, labels, notices, open, rows } from "./screens.ts";

const points = ({ marks }) => marks.map(({ x, y }) => [x, Number(y.toPrecision(6))]);

Deno.test("scaling draws each planner's best setting at each point, or every setting", async () => {
  const screen = await open(family(), "page=scaling");
  const time = figure(screen, "time-by-count");
  assert.deepEqual(labels(screen, "time-by-count"), ["auto (hara-c)", "lab"]);
  assert.deepEqual(points(time.series[1]), [[10, 0.11], [20, 0.22], [40, 0.44]]);
  assert.match(time.caption, /No path from cheat/);
  assert.deepEqual(
    parseCsv(time.csv).filter((row) => row.planner === "lab").map((row) => row.contender),
    ["lab bias=0.1", "lab bias=0.5", "lab bias=0.5"],
  );
  assert.deepEqual(points(figure(screen, "success-by-count").series[2]), [[10, 0], [20, 0], [40, 0]]);
  assert.deepEqual(points(figure(screen, "flowtime-by-count").series[1]), [[10, 10], [20, 20], [40, 40]]);
  const all = await open(family(), "page=scaling&show=all&hide=hara-c");
  assert.deepEqual(labels(all, "makespan-by-count"), ["lab bias=0.1", "lab bias=0.5"]);
});

Deno.test("a family's other axes are held where the address says, and auto is one line", async () => {
  const view = new MemoryCampaign();
  for (const count of [1, 2, 4]) {
    for (const gap of [1, 3]) {
      const means = count === 1 ? "rrt-c" : "hara-c";
      const place = { name: "f", axes: { gap, count }, pooled: true };
      const model = view.addModel(`f ${gap} ${count}`, { family: place, auto: { means, meant: [] } });
      view.addRuns(view.addCell(model, { algorithm: means }), Array(10).fill(count * gap));
    }
  }
  const lines = async (query: string, id: string) =>
    figure(await open(view, `page=scaling&${query}`), id).series.map((line) => [line.label, points(line)]);
  assert.deepEqual(await lines("at.gap=3", "time-by-count"), [["auto", [[1, 3], [2, 6], [4, 12]]]]);
  assert.deepEqual(await lines("axis=gap&at.count=4", "time-by-gap"), [["auto (hara-c)", [[1, 4], [3, 12]]]]);
});

Deno.test("the summary sets models against planners, each at its best for that table", async () => {
  const screen = await open(family(), "page=summary");
  const [time, flowtime] = ["best-time", "best-flowtime"].map((id) => rows(screen, id)[0]);
  assert.equal(time.model.text, "discs count=20");
  assert.deepEqual([time["time auto"].text, time["time auto"].rank], ["110", "best"]);
  assert.deepEqual([time["time lab"].text, time["time lab"].detail], ["220", "[80.0, 360]\nbias=0.5"]);
  assert.equal(time["time cheat"].detail, "0% solved, 7 invalid, 3 crashed");
  const { text, rank, detail } = flowtime["flowtime lab"];
  assert.deepEqual([text, rank, detail], ["20.0", "best", "bias=0.1"]);
});

Deno.test("a glob's files are pooled, by size and as a whole, and compared file by file", async () => {
  const view = new MemoryCampaign();
  [5, 5, 9, 9, 9, 30].forEach((robots, file) => {
    const model = view.addModel(`scene-${file}`, {
      robots,
      family: { name: "*.json", axes: {}, pooled: false },
    });
    for (const [algorithm, scale] of [["rrt-c", 1], ["harf-c", 1.25]] as const) {
      view.addRuns(view.addCell(model, { algorithm }, { seeds: 1 }), [scale * 2 ** file]);
    }
  });
  const scaling = figure(await open(view, "page=scaling"), "time-by-robots");
  assert.deepEqual(points(scaling.series[0]), [[5, 1.5], [9, 8], [30, 32]]);
  const [, slower] = rows(await open(view, "page=speed-up&model=*.json (all 6)"), "tests");
  assert.deepEqual([slower.speedUp.text, slower.p.value, slower.verdict.detail], [
    "0.800",
    2 / 64,
    "6 pairs",
  ]);
  const last = rows(await open(view, `page=cell&cell=${slower.contender.link!.cell}`), "runs").at(-1)!;
  assert.equal(last.instance.text, "scene-5");
  const { trail } = await open(view, `page=run&cell=${last.seed.link!.cell}&seed=1`);
  assert.deepEqual(trail!.map(({ label }) => label), ["scene-5", "harf-c"]);
});

Deno.test("a glob of many files is summed up by its pool, and each file keeps its pages", async () => {
  const view = new MemoryCampaign();
  for (let file = 0; file < 30; file++) {
    const model = view.addModel(`scene-${file}`, { family: { name: "*.json", axes: {}, pooled: false } });
    view.addRuns(view.addCell(model, { algorithm: "rrt-c" }), tenTimes(1));
  }
  for (const [page, id] of [["", "standings-table"], ["summary", "best-time"]]) {
    assert.deepEqual(rows(await open(view, `page=${page}`), id).map((row) => row.model.text), [
      "*.json (all 30)",
    ]);
  }
  assert.equal((await open(view, "page=table&model=scene-29")).title, "scene-29");
});

Deno.test("invalid paths have a column, and the run page gives the reason and what the planner wrote", async () => {
  const view = family();
  const cheat = rows(await open(view, "page=table"), "results").at(-1)!;
  assert.deepEqual([cheat.success.text, cheat.invalid.text, cheat.crashed.text], ["0%", "7", "3"]);
  const { blocks } = await open(view, `page=run&cell=${cheat.algorithm.link!.cell}&seed=9`);
  const [{ lines, output }] = blocks.filter((block) => block.kind === "notice");
  assert.deepEqual([lines, output], [["The planner crashed: exit 1"], "Traceback\n  <b>"]);
  assert.doesNotMatch(labels(await open(view, ""), "standings").join(), /cheat/);
});

Deno.test("an outside planner's parameters are filters, curves and heat maps, whatever they are called", async () => {
  const view = new MemoryCampaign();
  for (const page of [1, 2]) {
    for (const delta of [3, 4]) {
      const cell = view.addCell("maze", { algorithm: "lab" }, {
        parameters: { page, delta },
        stage: "tune-page",
      });
      view.addRuns(cell, tenTimes(page * delta));
    }
  }
  const screen = await open(view, "page=tuning&parameter.delta=4");
  const [curve] = figure(screen, "time-parameter.page").series;
  assert.deepEqual([curve.label, points(curve)], ["lab delta=4", [[1, 22], [2, 44]]]);
  assert.equal(figure(await open(view, "page=tuning"), "heat-lab").title, "lab: page by delta");
  assert.equal(notices(screen), "");
});

Deno.test("the dashboard serves an invalid path with its fault, and will not repeat its planner", async () => {
  const view = new MemoryCampaign();
  const cell = view.addCell("maze", { algorithm: "lab" }, { parameters: {} });
  for (const at of [1.25, 2]) {
    view.addRuns(cell, [null], {
      stop: "invalid-path",
      error: "they meet\nmore",
      fault: { at, bodies: [0, 1] },
    });
  }
  Object.assign(view, {
    problem: (_: string, seed: number) => Promise.resolve({ name: `instance ${seed}` }),
    path: () => Promise.resolve([[[0, 0]], [[1, 0]], [[1, 1]]]),
  });
  const app = createDashboard(view);
  for (const [seed, fraction] of [[1, 0.25], [2, 1]]) {
    const { problem, fault, reason } = await (await app.request(`/api/motion?cell=${cell.id}&seed=${seed}`))
      .json();
    assert.deepEqual([problem.name, fault, reason], [`instance ${seed}`, {
      edge: 1,
      fraction,
      bodies: [0, 1],
    }, "they meet"]);
  }
  assert.equal((await app.request(`/api/trees?cell=${cell.id}&seed=1`, { method: "POST" })).status, 400);
});
