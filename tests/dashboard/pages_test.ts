import assert from "node:assert/strict";
import { parseCsv } from "../../files/csv.ts";
import { family, MemoryCampaign, race, tenTimes } from "./memory_campaign.ts";
import { figure, labels, notices, open, rows } from "./screens.ts";

const PAGES = ["", "compare", "table", "speed-up", "tuning", "summary", "scaling", "cell", "run"];

function grid() {
  const view = new MemoryCampaign();
  for (const algorithm of ["rrt-c", "harf-c"]) {
    for (const delta of [5, 10, 20]) {
      for (const moveProbability of [0.5, 1]) {
        const scale = (delta === 10 ? 1 : 3) *
          (algorithm === "rrt-c" ? moveProbability : 1 / moveProbability);
        view.addRuns(view.addCell("maze", { algorithm, delta, moveProbability }), tenTimes(scale));
      }
    }
  }
  return view;
}

Deno.test("the overview gives progress, time left, silent workers and each failure's message", async () => {
  const { view, slow } = race();
  view.addRuns(slow, [null], { stop: "error", error: "out of memory" });
  const worker = { name: "n1", cpu: "x", threads: 4, leased: 2, finished: 9, secondsSinceSeen: 95 };
  view.live = {
    total: 42,
    etaSeconds: 3900,
    resultsPerSecond: 2.5,
    workers: [worker],
    storeError: "disk full",
  };
  const screen = await open(view, "");
  const { facts } = screen.blocks.find((block) => block.kind === "facts")!;
  assert.deepEqual(facts.map(({ value }) => value), ["50%", "1 h 5 min", "2.50", "0", "1"]);
  assert.deepEqual(rows(screen, "workers")[0].seen, { text: "1 min 35 s ago", value: 95, warning: "silent" });
  const [failure] = rows(screen, "failures");
  assert.equal(failure.message.text, "out of memory");
  assert.match(notices(screen), /disk full/);
  const { cell, seed } = failure.contender.link!;
  assert.match(notices(await open(view, `page=run&cell=${cell}&seed=${seed}`)), /out of memory/);
});

Deno.test("time against length plots the median with its interval, or the paper's mean on request", async () => {
  const view = new MemoryCampaign();
  view.addRuns(view.addCell("maze", { algorithm: "rrt-c" }), [1, 2, 3, 4, 5, 6, 7, 8, 9, null]);
  const [median] = figure(await open(view, "page=compare"), "time-length").series[0].marks;
  assert.deepEqual([median.x, median.xRange, median.y, median.note], [5.5, [2, 9], 104, "90%"]);
  const [mean] = figure(await open(view, "page=compare&time=mean"), "time-length").series[0].marks;
  assert.deepEqual([mean.x, mean.xRange], [5, [5 - Math.sqrt(7.5), 5 + Math.sqrt(7.5)]]);
});

Deno.test("a contender that mostly fails is drawn as a bound, and one that always fails is named", async () => {
  const view = new MemoryCampaign();
  view.addRuns(view.addCell("maze", { algorithm: "rrt-c" }), [0.1, ...Array(9).fill(null)]);
  view.addRuns(view.addCell("maze", { algorithm: "harg-c" }), Array(10).fill(null));
  const { series, caption, csv } = figure(await open(view, "page=compare"), "time-length");
  assert.deepEqual(series.map(({ marks: [{ x, xRange, hollow }] }) => [x, xRange, hollow]), [[
    60,
    [60, null],
    true,
  ]]);
  assert.match(caption, /No path from harg-c/);
  assert.deepEqual(parseCsv(csv).map((row) => row.medianSeconds), ["Inf", "Inf"]);
});

Deno.test("a crowded grid starts with each algorithm's fastest settings, and filters narrow it", async () => {
  const view = grid();
  const shown = async (query: string) =>
    labels(await open(view, `page=compare&${query}`), "success-over-time");
  assert.deepEqual(await shown(""), ["rrt-c δ=10 pᵣ=0.5", "harf-c δ=10"]);
  assert.equal((await shown("show=all")).length, 12);
  assert.deepEqual(await shown("hide=rrt-c&delta=5"), ["harf-c δ=5 pᵣ=0.5", "harf-c δ=5"]);
  assert.deepEqual(await shown("delta=20&moveProbability=1"), ["rrt-c δ=20", "harf-c δ=20"]);
  const [{ label, marks }] =
    figure(await open(view, "page=compare&hide=rrt-c&moveProbability=0.5"), "time-length").series;
  assert.deepEqual([label, ...marks.map(({ note }) => note)], ["harf-c", "δ=5", "δ=10", "δ=20"]);
  assert.match(notices(await open(view, "page=compare&hide=rrt-c&hide=harf-c")), /leave no contender/);
});

Deno.test("tuning draws time against each varied setting and a heat map an algorithm", async () => {
  const view = grid();
  for (const kappa of [1, 1e6]) {
    view.addRuns(view.addCell("maze", { algorithm: "harf-c", delta: 10, kappa }), tenTimes(9));
  }
  const screen = await open(view, "page=tuning");
  const ids = ["time-delta", "time-moveProbability", "time-kappa", "heat-rrt-c", "heat-harf-c"];
  assert.deepEqual(screen.blocks.map(({ id }) => id), ids);
  assert.deepEqual(labels(screen, "time-delta"), ["rrt-c pᵣ=0.5", "harf-c"]);
  assert.deepEqual(figure(screen, "time-delta").series[1].marks.map(({ x, y }) => [x, y]), [[5, 16.5], [
    10,
    5.5,
  ], [20, 16.5]]);
  assert.deepEqual(figure(screen, "time-kappa").x.categories, ["0", "1", "1e6"]);
  const { x, y, series } = figure(screen, "heat-rrt-c");
  const best = series[0].marks.find(({ shade }) => shade === 0)!;
  assert.deepEqual([x.categories![best.x], y.categories![best.y], best.note], ["10", "0.5", "2.75"]);
});

Deno.test("a page's heat maps share one unit and one colour scale, with a bar", async () => {
  const view = new MemoryCampaign();
  for (const [algorithm, seconds] of [["rrt-c", 0.125], ["harf-c", 0.015625]] as const) {
    for (const delta of [1, 2]) {
      for (const moveProbability of [0.5, 1]) {
        view.addRuns(
          view.addCell("maze", { algorithm, delta, moveProbability }),
          Array(10).fill(seconds * delta),
        );
      }
    }
  }
  const screen = await open(view, "page=tuning");
  const [slow, fast] = ["heat-rrt-c", "heat-harf-c"].map((id) => figure(screen, id));
  const tiles = ({ series }) =>
    series[0].marks.filter(({ y }) => y === 0).map((m) => [m.note, m.shade, m.bold]);
  assert.deepEqual(tiles(fast), [["15.6", 0, true], ["31.3", 0.25, false]]);
  assert.deepEqual(tiles(slow), [["125", 0.75, true], ["250", 1, false]]);
  assert.deepEqual(slow.colourBar, fast.colourBar);
  assert.match(slow.colourBar!.title, /\(ms\)$/);
  const tick = slow.colourBar!.ticks.find(({ value }) => value === 100)!;
  assert.ok(Math.abs(15.625 * 16 ** tick.shade - 100) < 1e-9);
});

Deno.test("a race's time caps are no axis of a heat map", async () => {
  const view = new MemoryCampaign();
  for (const delta of [1, 2]) {
    view.addRuns(view.addCell("maze", { algorithm: "rrt-c", delta, timeLimit: delta }), [0.5]);
  }
  assert.equal(figure(await open(view, "page=tuning"), "heat-rrt-c"), undefined);
});

Deno.test("tuning runs draw the tuning curves and stay out of the finals", async () => {
  const view = new MemoryCampaign();
  const stage = { stage: "tune-delta", firstSeed: 1_000_001 } as const;
  const [winner] = [5, 10].map((delta) => {
    const cell = view.addCell("maze", { algorithm: "rrt-c", delta }, stage);
    view.addRuns(cell, tenTimes(delta));
    return cell;
  });
  view.addCell("maze", { algorithm: "rrt-c", delta: 5 }, { stage: "final", seeds: 1 });
  view.addRuns(winner, [0.5], { seed: 1 });
  assert.deepEqual(rows(await open(view, "page=table"), "results").map((row) => row.median.text), ["0.500"]);
  const { marks } = figure(await open(view, "page=tuning"), "time-delta").series[0];
  assert.deepEqual(marks.map(({ y }) => y), [27.5, 55]);
  assert.equal(
    rows(await open(view, `page=cell&cell=${winner.id}&runs=${marks[0].link!.runs}`), "runs").length,
    10,
  );
});

Deno.test("the table marks best and second in each block, beside the published figures", async () => {
  const view = new MemoryCampaign();
  const contenders = [["harl-c", 110, 3], ["rrt-c", 70, 1], ["harf-c", 5, 2], ["rrt-quick-c", 70, 5], [
    "harf-quick-c",
    80,
    4,
  ]] as const;
  for (const [algorithm, delta, scale] of contenders) {
    view.addRuns(view.addCell("cubicles", { algorithm, delta }), tenTimes(scale));
  }
  const screen = await open(view, "page=table");
  assert.deepEqual(
    rows(screen, "results").map((row) => [row.algorithm.text, row.median.rank, row.publishedTime.value]),
    [
      ["rrt-c", "best", 0.846],
      ["harf-c", "second", undefined],
      ["harl-c", undefined, 3.59],
      ["harf-quick-c", "best", 16.8],
      ["rrt-quick-c", "second", 4.93],
    ],
  );
  assert.equal(rows(screen, "published")[0].publishedTime.value, 3.55);
});

Deno.test("speed-ups are over the fastest, as in the exports, unless the address names a baseline", async () => {
  const { view, slow } = race();
  const screen = await open(view, `page=speed-up&baseline=${slow.id}`);
  const [{ x, xRange, hollow }] = figure(screen, "speed-up").series[0].marks;
  assert.equal(x, 8);
  assert.ok(xRange![0]! > 1 && xRange![0]! < 8 && xRange![1]! > 8 && !hollow);
  assert.deepEqual(rows(screen, "tests").map((row) => row.verdict.text), ["baseline", "faster"]);
  const reversed = rows(await open(view, "page=speed-up"), "tests")[1];
  assert.deepEqual([reversed.speedUp.text, reversed.verdict.text], ["0.125", "slower"]);
});

Deno.test("small samples, mixed CPUs and contenders on different CPUs are warned of", async () => {
  const { view, slow } = race();
  assert.equal(notices(await open(view, "page=speed-up")), "");
  view.addRuns(view.addCell("maze", { algorithm: "harl-c" }), [1, 2], { cpu: "cpu B" });
  view.addRuns(view.addCell("maze", slow.settings, { seeds: 11 }), [3], { cpu: "cpu C", revision: "1" });
  for (const page of ["compare", "table", "speed-up"]) {
    const text = notices(await open(view, `page=${page}`));
    assert.match(text, /harl-c: too few runs/);
    assert.match(text, /rrt-c: mixes CPUs: cpu A; cpu C/);
    assert.match(text, /rrt-c: mixes planner revisions/);
    assert.match(text, /ran on different CPUs.*cpu B/);
  }
});

Deno.test("each algorithm has a colour of its own, the same in every figure", async () => {
  const { view } = race();
  view.addRuns(view.addCell("maze", { algorithm: "harf-quick-c" }), tenTimes(2));
  view.addRuns(view.addExternalCell("maze", "RRTConnect"), tenTimes(3));
  const screens = await Promise.all(["", "compare", "speed-up"].map((page) => open(view, `page=${page}`)));
  const series = screens.flatMap(({ blocks }) => blocks).flatMap((block) =>
    block.kind === "figure" ? block.series : []
  );
  assert.equal(new Set(series.map(({ label, look }) => `${label} ${look.colour}`)).size, 4);
  assert.equal(new Set(series.map(({ look }) => look.colour)).size, 4);
});

Deno.test("a cell's runs are sorted as a whole and sent a page at a time", async () => {
  const view = new MemoryCampaign();
  const cell = view.addCell("maze", { algorithm: "rrt-c" }, { seeds: 451 });
  view.addRuns(cell, [null, ...Array.from({ length: 450 }, (_, index) => index + 1)]);
  const seeds = async (query: string) =>
    rows(await open(view, `page=cell&cell=${cell.id}&${query}`), "runs").map((row) => row.seed.value);
  assert.equal((await seeds("")).length, 200);
  assert.equal((await seeds("sort=-firstPathSeconds"))[0], 451);
  assert.deepEqual((await seeds("sort=-firstPathSeconds&from=400")).slice(-2), [2, 1]);
});

Deno.test("a new result makes pages read its own cell's runs and no other's", async () => {
  const view = grid();
  const visitAll = async () => {
    for (const page of PAGES.slice(0, 7)) await open(view, `page=${page}&show=all`);
  };
  await visitAll();
  view.reads = [];
  const cell = view.addCell("maze", { algorithm: "harl-c" });
  view.addRuns(cell, [1]);
  await visitAll();
  assert.deepEqual([...new Set(view.reads)], [cell.id]);
});

Deno.test("every page has something to say for an empty campaign, odd results and a garbled address", async () => {
  const [empty, waiting, odd] = [new MemoryCampaign(), new MemoryCampaign(), grid()];
  waiting.addCell("maze", { algorithm: "rrt-c" });
  odd.addRuns(odd.addCell("maze", { algorithm: "hara-c" }), Array(10).fill(0), {
    nodes: 0,
    iterations: 0,
    length: 0,
  });
  odd.addRuns(odd.addCell("maze", { algorithm: "harl-c" }), [null], { stop: "error", error: "x" });
  const garbled =
    "model=%00&stage=constructor&show=7&delta=x&sort=__proto__&from=-1e9&baseline=.&seed=NaN&cost=x&axis=y";
  for (const view of [empty, waiting, odd, family()]) {
    for (const page of [...PAGES, "toString"]) {
      for (const rest of ["", "time=mean", garbled]) {
        const screen = await open(view, `page=${page}&cell=${view.cells().at(-1)?.id}&${rest}`);
        assert.ok(screen.blocks.length > 0, `${page} ${rest}`);
        const text = JSON.stringify(screen, (key, value) => {
          assert.ok(typeof value !== "number" || Number.isFinite(value), `${page}: ${key} is ${value}`);
          return value;
        });
        assert.doesNotMatch(text, /NaN|undefined/);
      }
    }
  }
  assert.match(notices(await open(odd, "page=table&model=other")), /no model named other/);
});
