import assert from "node:assert/strict";
import { get } from "node:http";
import {
  assertHasAll,
  assertHolds,
  assertKeys,
  CELL_IDS,
  Folder,
  MODEL_HASHES,
  PATIENCE_MS,
  pause,
  SWAP,
  words,
} from "./support.ts";

const SETTING_COLUMNS = `model algorithm delta moveProbability kappa informed neighbors quickDepth
  rotationWeight metric coordination orthogonal chainSteps deltaDistribution randomRotations until timeLimit
  maxIterations memoryLimit shorten shortenAttempts`;
const RUN_COLUMNS = words(`${SETTING_COLUMNS} seed solved stop firstPathSeconds seconds iterations steered
  nodes rawLength length worker cpu revision error cellId stage`);
const SUMMARY_COLUMNS = words(`${SETTING_COLUMNS} runs solved errors successRate successRateLow
  successRateHigh medianSeconds medianSecondsLow medianSecondsHigh solvedSecondsMean solvedSecondsSd lengthMean
  lengthSd rawLengthMean rawLengthSd steeringRate nodesMean iterationsMean speedUp speedUpLow speedUpHigh p
  adjustedP verdict warnings contender cellId baseline stage`);

const TASKS = Object.entries(CELL_IDS).flatMap((cell) => [1, 2].map((seed) => [...cell, seed].join(" ")))
  .sort();
const CELL = CELL_IDS["swap rrt-c"];

/** The rows by column name, once the header is seen to begin with these columns. */
function readCsv(text: string, columns: string[]): Record<string, string>[] {
  const [header, ...rows] = text.trimEnd().split(/\r?\n/)
    .map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  assert.deepEqual(header.slice(0, columns.length), columns);
  for (const row of rows) assert.equal(row.length, header.length);
  return rows.map((row) => Object.fromEntries(header.map((name, index) => [name, row[index]])));
}

function tasksOf(runs: Record<string, string>[]): string[] {
  return runs.map(({ model, algorithm, cellId, seed }) => `${model} ${algorithm} ${cellId} ${seed}`).sort();
}

async function request(url: string, status = 200, init?: RequestInit): Promise<string> {
  const response = await fetch(url, init);
  const text = await response.text();
  assert.equal(response.status, status, `${url}: ${response.status} ${text.slice(0, 200)}`);
  return text;
}

/** `fetch` does not let its caller name the host. */
function statusUnderName(url: string, host: string): Promise<number | undefined> {
  return new Promise((resolve, reject) => {
    get(url, { headers: { host }, agent: false }, (response) => {
      response.resume().on("end", () => resolve(response.statusCode));
    }).on("error", reject);
  });
}

/** The data of the first event of a kind on the dashboard's stream. */
async function firstEvent(url: string, kind: string, query = "") {
  const response = await fetch(`${url}/api/events?${query}`);
  assert.match(response.headers.get("content-type") ?? "", /^text\/event-stream/);
  const deadline = Date.now() + PATIENCE_MS;
  let text = "";
  for await (const piece of response.body!.pipeThrough(new TextDecoderStream())) {
    text += piece;
    const data = new RegExp(`^event: ?${kind}\ndata: ?(.*)\n`, "m").exec(text)?.[1];
    if (data) return JSON.parse(data);
    if (Date.now() > deadline) break;
  }
  assert.fail(`no ${kind} event for ?${query}`);
}

/** The page is HTML, and its scripts are served, wherever they live. */
async function checkDocument(url: string): Promise<void> {
  const page = await request(`${url}/`);
  assert.match(page, /^<!doctype html>/i);
  const scripts = [...page.matchAll(/<script[^>]* src="([^"]+)"/g)];
  assert(scripts.length > 0);
  for (const [, source] of scripts) {
    const script = new URL(source, url);
    assert.equal(script.origin, url);
    assert.notEqual(await request(script.href), "");
  }
}

Deno.test("release: a campaign, from its first sweep to its exports", async (t) => {
  using folder = new Folder();
  const sweep = "sweep campaign.json --port 0";
  const dir = "runs/pinned";

  await t.step("the workers' routes need the token, and Ctrl-C exits with 130", async () => {
    await using coordinator = folder.start(`${sweep} --workers 0`);
    const url = await coordinator.url();
    assertHasAll(folder.list(dir), ["token", "read-token"]);
    const bearer = (file: string) => ({ authorization: `Bearer ${folder.read(`${dir}/${file}`).trim()}` });
    const routes: [route: string, init: RequestInit, status: number][] = [
      ["sync", { method: "POST", body: "{}" }, 400],
      ["sync", { method: "POST", body: JSON.stringify({ protocol: 0, revision: "none" }) }, 409],
      [`problem/${MODEL_HASHES.swap}`, {}, 200],
      [`piece/${CELL}/1/upload/0`, { method: "PUT", body: "piece" }, 204],
    ];
    for (const [route, init, status] of routes) {
      await request(`${url}/worker/${route}`, 401, init);
      await request(`${url}/worker/${route}`, 401, { ...init, headers: bearer("read-token") });
      const answer = await request(`${url}/worker/${route}`, status, { ...init, headers: bearer("token") });
      if (status === 200) assertHolds(JSON.parse(answer), SWAP);
    }
    assertHolds(await firstEvent(url, "status"), { campaign: "pinned", state: "running", done: 0, total: 6 });
    coordinator.signal("SIGINT");
    await coordinator.exits(130);
  });

  await t.step("the sweep resumes with a worker, and --keep-open leaves its dashboard up", async () => {
    await using coordinator = folder.start(
      `${sweep} --dir ${dir} --workers 0 --host 127.0.0.1 --keep-open --retry-failed --lease-seconds 60`,
    );
    const url = await coordinator.url();
    await folder.run(`worker ${url} --token-file ${dir}/token --threads 1 --name mine --exit-on-hang`);
    while ((await firstEvent(url, "status")).state !== "finished") await pause();
    await using attached = folder.start(`worker ${url} --token-file - --threads 1 --attached`);
    await attached.write(folder.read(`${dir}/token`));
    await attached.closeInput();
    await attached.exits(0);
    await checkDocument(url);
    coordinator.signal("SIGINT");
    await coordinator.exits(0);
  });

  await t.step("status", async () => {
    assert.match(await folder.run(`status ${dir}`), /pinned/);
    const status = JSON.parse(await folder.run(`status ${dir} --json`));
    assertHolds(status, { name: "pinned", state: "finished", total: 6, done: 6, failed: 0, leased: 0 });
    assertKeys(status, "laterTasks resultsPerSecond etaSeconds workers storeError");
  });

  await t.step("the CSV exports keep their columns in order, and the tasks their ids", async () => {
    const runs = readCsv(await folder.run(`export ${dir}`), RUN_COLUMNS);
    assert.deepEqual(tasksOf(runs), TASKS);
    assertHolds(runs.find((run) => run.cellId === CELL), {
      delta: "2",
      moveProbability: "0.5",
      kappa: "",
      solved: "true",
      stop: "solved",
      worker: "mine",
      stage: "grid",
    });
    await folder.run(`export ${dir} --format summary --stage grid --baseline harf-c --out summary.csv`);
    const summary = readCsv(folder.read("summary.csv"), SUMMARY_COLUMNS);
    assert.deepEqual(summary.map((row) => row.cellId).sort(), Object.values(CELL_IDS).sort());
    const baseline = summary.find((row) => row.algorithm === "harf-c");
    assertHolds(baseline, { runs: "2", solved: "2", successRate: "1", verdict: "baseline" });
  });

  await t.step("the other exports, and import", async () => {
    assert.match(await folder.run(`export ${dir} --format latex`), /\\begin\{tabular/);
    assert.match(await folder.run(`export ${dir} --format html`), /^<!doctype html>/i);
    await folder.run(`export ${dir} --format ompl --out logs`);
    assertHasAll(folder.list("logs"), ["swap.log", "discs-small.log"]);
    await folder.run(`export ${dir} --format jsonl --out archive.jsonl`);
    const lines = folder.read("archive.jsonl").trim().split("\n").map((line) => JSON.parse(line));
    const ofType = (type: string) => lines.filter((line) => line.type === type);
    assertHolds(lines[0], { type: "campaign", name: "pinned" });
    assertHolds(lines.at(-1), { type: "end", runs: 6 });
    assertHolds(
      Object.fromEntries(ofType("model").map(({ model }) => [model.name, model.hash])),
      MODEL_HASHES,
    );
    assertKeys(ofType("cell")[0].cell, "id modelHash settings");
    assertKeys(ofType("block")[0], "cellId stage firstSeed seeds");
    assertKeys(ofType("run")[0], "run path");
    assertKeys(
      ofType("run")[0].run,
      `cellId seed worker cpu revision solved stop firstPathSeconds seconds iterations steered nodes rawLength
      length lengthOverTime`,
    );

    await folder.run("import copy archive.jsonl logs/discs-small.log --model swap");
    const runs = readCsv(await folder.run("export copy --format runs"), RUN_COLUMNS);
    assertHasAll(tasksOf(runs), TASKS);
    assert.equal(runs.filter(({ model }) => model === "swap").length, 6);
  });

  await t.step("the dashboard's routes and pages", async () => {
    await using dashboard = folder.start(
      `dashboard ${dir} --host 127.0.0.1 --port 0 --allow-host ours.invalid`,
    );
    const url = await dashboard.url();
    await checkDocument(url);
    assert.equal(await statusUnderName(url, "ours.invalid"), 200);
    assert.equal(await statusUnderName(url, "theirs.invalid"), 403);
    assertHolds(await firstEvent(url, "status"), {
      campaign: "pinned",
      state: "finished",
      done: 6,
      total: 6,
    });

    // An address that names no page shows the overview, and one that names no cell a notice.
    const overview = await firstEvent(url, "screen");
    assertKeys(overview, "title filters blocks tabs");
    const notice = await firstEvent(url, "screen", "page=cell&cell=none");
    const run = `cell=${CELL}&seed=1`;
    const pages = ["compare", "table", "speed-up", "tuning"].map((page) => `page=${page}&model=swap`);
    const shown = new Set<string>();
    for (const query of [...pages, `page=cell&cell=${CELL}`, `page=run&${run}`]) {
      const { title, blocks } = await firstEvent(url, "screen", query);
      assert(title !== overview.title && title !== notice.title, `?${query} shows ${title}`);
      shown.add(JSON.stringify(blocks));
    }
    assert.equal(shown.size, 6);

    const { problem, path } = JSON.parse(await request(`${url}/api/motion?${run}`));
    assertHolds(problem, SWAP);
    assert.deepEqual(path[0], [[1, 5], [9, 5]]);
    await request(`${url}/api/motion?cell=${CELL}&seed=99`, 404);
    const { trees } = JSON.parse(await request(`${url}/api/trees?${run}`, 200, { method: "POST" }));
    assertKeys(trees[0], "root parents nodes");
    dashboard.signal("SIGINT");
    await dashboard.exits(0);
  });
});

Deno.test("release: a sweep tunes on its own threads, with a local store", async () => {
  using folder = new Folder();
  folder.write(
    "tuned.yaml",
    "models: [swap.json]\nalgorithm: rrt-c\nseeds: 1\ntune: {delta: [2, 3]}\ntuneSeeds: 1\nracing: false\n",
  );
  Deno.mkdirSync(`${folder.path}/local`);
  await folder.run(
    "sweep tuned.yaml --dir run --port 0 --workers 1 --local-store local --snapshot-seconds 5",
  );
  const runs = readCsv(await folder.run("export run"), RUN_COLUMNS);
  assert.deepEqual(runs.map(({ stage }) => stage).sort(), ["final", "tune-delta", "tune-delta"]);
});

Deno.test("release: view serves a problem, with or without a result", async () => {
  using folder = new Folder();
  const path = [SWAP.robots.map((robot) => robot.start), SWAP.robots.map((robot) => robot.goal)];
  const result = { path, trees: [{ root: "start", parents: [-1, 0], nodes: path }] };
  folder.write("result.json", result);
  for (const [files, data] of [["swap.json", {}], ["swap.json result.json", result]] as const) {
    await using viewer = folder.start(`view ${files} --port 0`);
    const url = await viewer.url();
    await checkDocument(url);
    assertHolds(JSON.parse(await request(`${url}/data.json`)), { problem: SWAP, ...data });
    viewer.signal("SIGINT");
    assert((await viewer.exits(0)).stdout.includes(url));
  }
});
