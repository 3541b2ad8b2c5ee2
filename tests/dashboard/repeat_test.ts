import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { repeatCommand } from "../../dashboard/repeat/command.ts";
import { regrowTrees } from "../../dashboard/repeat/trees.ts";
import { makeCell } from "../../experiments/campaigns/ids.ts";
import type { ModelInfo } from "../../experiments/records.ts";
import { loadProblem } from "../../problems/load.ts";
import { runScene } from "../../planner/run/run_scene.ts";
import { compileScene } from "../../planner/run/compile_scene.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { ROOT, withTempDir } from "../support/cli.ts";

async function runTask(model: string, settings: Partial<Settings> & { algorithm: string }) {
  const problem = await loadProblem(model);
  const cell = makeCell("model", settings);
  const result = runScene(compileScene(problem), { ...settings, seed: 3 });
  return { problem, cell, run: { ...result, cellId: cell.id, seed: 3, worker: "w", cpu: "c" } };
}

const modelAt = (source: string) => ({ name: "m", hash: "model", problem: { source } }) as ModelInfo;

async function runInShell(command: string) {
  const env = { PATH: `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}` };
  const { stdout, stderr } = await new Deno.Command("sh", { args: ["-c", command], cwd: ROOT, env }).output();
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
