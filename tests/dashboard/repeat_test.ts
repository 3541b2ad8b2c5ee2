import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { openCampaign } from "../../coordinator/store/open.ts";
import { createDashboard } from "../../dashboard/app.ts";
import { buildScreen } from "../../dashboard/pages/mod.ts";
import { repeatCommand } from "../../dashboard/repeat/command.ts";
import { regrowTrees } from "../../dashboard/repeat/trees.ts";
import { makeCell } from "../../experiments/campaigns/ids.ts";
import type { ModelInfo } from "../../experiments/records.ts";
import { shellWord } from "../../files/shell.ts";
import { loadProblem } from "../../problems/load.ts";
import { runScene } from "../../planner/run/run_scene.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { lacks } from "../support/needs.ts";
import { withPage, withServer } from "../support/browser.ts";
import { harrier, ROOT, withTempDir } from "../support/cli.ts";

async function runTask(model: string, settings: Partial<Settings> & { algorithm: string }) {
  const problem = await loadProblem(model);
  const cell = makeCell("model", settings);
  const result = runScene(compileScene(problem), { ...settings, seed: 3 });
  return { problem, cell, run: { ...result, cellId: cell.id, seed: 3, worker: "w", cpu: "c" } };
}

const modelAt = (source: string) => ({ name: "m", hash: "model", problem: { source } }) as ModelInfo;

async function runInShell(command: string, cwd = ROOT) {
  const env = { PATH: `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}` };
  const { stdout, stderr } = await new Deno.Command("sh", { args: ["-c", command], cwd, env }).output();
  assert.ok(stdout.length > 0, new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

async function regrow(...job: Parameters<typeof regrowTrees>) {
  const answer = await regrowTrees(...job);
  assert.ok("json" in answer, JSON.stringify(answer));
  const { trees, note } = JSON.parse(new TextDecoder().decode(answer.json));
  return { note, nodes: trees.flatMap((tree: { nodes: unknown[] }) => tree.nodes).length };
}

Deno.test("the command gives a run's path again, whatever its model's file is called", () =>
  withTempDir(async (dir) => {
    const file = join(dir, `it's a "model" $HOME; *.json`);
    await Deno.copyFile(`${ROOT}fixtures/models/discs-small.json`, file);
    const { cell, run } = await runTask(file, { algorithm: "harf-c", delta: 10, informed: false });
    assert.ok(run.solved);
    assert.deepEqual(
      (await runInShell(repeatCommand(modelAt(file), cell, run))).path,
      JSON.parse(JSON.stringify(run.path)),
    );
  }));

Deno.test("a run that stopped on time is repeated to the same iteration", async () => {
  const { cell, run } = await runTask("discs-small", {
    algorithm: "harf-quick-c",
    until: "limit",
    timeLimit: 0.2,
  });
  assert.equal(run.stop, "time-limit");
  const again = await runInShell(repeatCommand(modelAt("discs-small"), cell, run));
  assert.deepEqual([again.iterations, again.nodes, again.length], [run.iterations, run.nodes, run.length]);
});

Deno.test("a run that only just met its time limit is given longer to repeat", async () => {
  const { cell, run } = await runTask("discs-small", { algorithm: "harf-c", delta: 10, timeLimit: 30 });
  assert.match(repeatCommand(modelAt("discs-small"), cell, { ...run, seconds: 29 }), / --time-limit 2900 /);
});

Deno.test("a run's trees are grown again node for node", async () => {
  const { problem, cell, run } = await runTask("cradle-9", { algorithm: "harf-c", delta: 15 });
  const { note, nodes } = await regrow(problem, cell, run);
  assert.match(note, /repeated exactly/);
  assert.equal(nodes, run.nodes);
});

Deno.test("trees too large to send are cut short, and the note says where", async () => {
  const { problem, cell, run } = await runTask("cradle-9", {
    algorithm: "harg",
    delta: 1,
    maxIterations: 10,
  });
  const { note } = await regrow(problem, cell, { ...run, iterations: 1000, nodes: 4_444_400 });
  assert.match(note, /after 10 of the run's 1,000 iterations/);
});

Deno.test("a repeat that throws is reported, and does not end the process", async () => {
  const { problem, cell, run } = await runTask("discs-small", { algorithm: "rrt-c", maxIterations: 1 });
  const answer = await regrowTrees({ ...problem, clearance: 1e6 }, cell, run);
  assert.match("error" in answer ? answer.error : "", /robot/);
});

/** It goes straight to the goals, through whatever is in the way. */
const STRAIGHT = `export default ({ problem, parameters }) => ({
  path: ["start", "goal"].map((end) => problem.robots.map((robot) => robot[end])),
  metrics: { letters: parameters.word.length },
});`;

Deno.test("a family's run of an outside planner, or of ours, is shown and repeated", (test) =>
  withTempDir(async (dir) => {
    await Deno.writeTextFile(join(dir, "straight.js"), STRAIGHT);
    await Deno.writeTextFile(
      join(dir, "c.json"),
      JSON.stringify({
        planners: { "my way": { module: "straight.js", parameters: { word: "it's $HOME" } } },
        algorithms: ["hara-c", "my way"],
        models: [{ generate: "discs", count: [1, 12] }],
        seeds: { from: 2, to: 2 },
      }),
    );
    const sweep = await harrier(["sweep", "c.json", "--dir", "runs", "--port", "0", "--workers", "1"], {
      cwd: dir,
    });
    assert.equal(sweep.code, 0, sweep.stderr);
    await using view = await openCampaign(join(dir, "runs"));
    const cellOf = (algorithm: string, robots: number) =>
      view.cells().find(({ settings, modelHash }) =>
        settings.algorithm === algorithm &&
        view.models().some(({ hash, problem }) => hash === modelHash && problem!.robots === robots)
      )!;

    await test.step("the command gives the same path", async () => {
      for (const cell of [cellOf("hara-c", 12), cellOf("my way", 1)]) {
        const { blocks } = await buildScreen(
          view,
          new URLSearchParams({ page: "run", cell: cell.id, seed: "2" }),
        );
        const { command } = blocks.find((block) => block.kind === "command")!;
        const again = await runInShell(
          command.replaceAll("deno task", `deno run -A ${shellWord(`${ROOT}cli/main.ts`)}`),
          dir,
        );
        assert.deepEqual(again.path, await view.path(cell.id, 2), command);
      }
    });

    await test.step({
      name: "an invalid path opens at its fault",
      ignore: lacks("chromium"),
      fn: () =>
        withServer(createDashboard(view).fetch, (url) =>
          withPage(async (page) => {
            const { id } = cellOf("my way", 12);
            await page.goto(`${url}?page=run&cell=${id}&seed=2`);
            await page.getByText(/^Invalid path: robot \d+ and robot \d+/).waitFor();
            const share = await page.getByLabel("Position").evaluate((range: HTMLInputElement) =>
              range.valueAsNumber / Number(range.max)
            );
            assert.ok(Math.abs(share - view.runs(id)[0].fault!.at) < 0.01, String(share));
            assert.equal(await page.getByRole("button", { name: "Show trees" }).count(), 0);
          })),
    });
  }));
