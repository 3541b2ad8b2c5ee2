import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { archiveLines, importArchive } from "../../coordinator/archive/mod.ts";
import { openCampaign } from "../../coordinator/store/open.ts";
import { instanceHash } from "../../experiments/campaigns/recipe.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { harrier, ROOT, withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { eventually, startHarrier } from "../support/processes.ts";
import { storedRuns } from "../support/stored_runs.ts";
import { BLOCK, isAlive, SCRIPTED, traces } from "./support.ts";

const ignore = lacks("python");

/** The arguments of a sweep of this campaign. */
function sweepOf(folder: string, campaign: object, workers = 1) {
  Deno.writeTextFileSync(`${folder}/block.json`, JSON.stringify(BLOCK));
  Deno.writeTextFileSync(`${folder}/c.json`, JSON.stringify({ models: "block.json", seeds: 1, ...campaign }));
  return ["sweep", `${folder}/c.json`, "--dir", `${folder}/run`, "--port", "0", "--workers", `${workers}`];
}

const scripted = (parameters: object) => ({ mine: { command: SCRIPTED, parameters } });

Deno.test(
  "bad planners each get their stop, a family its instances, and the campaign ends well",
  { ignore },
  () =>
    withTempDir(async (folder) => {
      const { code, stderr } = await harrier(sweepOf(folder, {
        planners: {
          ...scripted({ mode: ["corner", "crash", "junk", "slow"] }),
          stuck: { command: SCRIPTED, parameters: { mode: "hang" } },
          trees: { module: `${ROOT}docs/examples/two_trees.ts` },
        },
        grids: [
          { algorithms: "mine" },
          { algorithms: "stuck", timeLimit: 0.01 },
          {
            algorithms: ["trees", "rrt-c"],
            models: { generate: "discs", count: 2 },
            seeds: { from: 4, to: 5 },
          },
        ],
      }, 2));
      assert.equal(code, 0, stderr);
      assert.match(stderr, /mine: crashed in 2 tasks, as on block, seed 1: .*ValueError: out of ideas/);
      await using view = await openCampaign(`${folder}/run`);
      const cells = view.blocks().map(({ cell }) => cell), runs = cells.map(({ id }) => view.runs(id));
      const stops = ["invalid-path", "crashed", "crashed", "solved", "time-limit", "solved", "solved"];
      assert.deepEqual(runs.map(([{ stop }]) => stop), stops);
      assert.deepEqual(await view.path(cells[0].id, 1), [[[2, 5]], [[8, 5]]]);
      assert.deepEqual(await view.times(cells[3].id, 1), [0, 10, 20, 30]);
      for (const { cellId, seed, instanceHash: hash } of runs.slice(5).flat()) {
        const problem = (await view.problem(cells[5].modelHash, seed))!;
        assert.equal(hash, instanceHash(problem));
        assert(
          verifyPath(problem, (await view.path(cellId, seed))!, { times: await view.times(cellId, seed) })
            .valid,
        );
      }
      assert.notEqual(runs[5][0].instanceHash, runs[5][1].instanceHash);
      assert(runs[6][0].deltaUsed! > 0 && runs[6][0].makespan! > 0 && runs[6][0].cpuSeconds! >= 0);

      const exported = (await Array.fromAsync(archiveLines(view))).join("");
      Deno.writeTextFileSync(`${folder}/all.jsonl`, exported);
      await importArchive(`${folder}/copy`, `${folder}/all.jsonl`);
      await using copy = await openCampaign(`${folder}/copy`);
      const parsed = (text: string) => text.trim().split("\n").map((line) => JSON.parse(line));
      assert.deepEqual(parsed((await Array.fromAsync(archiveLines(copy))).join("")), parsed(exported));
    }),
);

Deno.test(
  "only a worker that allows planners gets their tasks, and killing it leaves nothing",
  { ignore },
  () =>
    withTempDir(async (folder) => {
      await using sweep = startHarrier(sweepOf(folder, { planners: scripted({ mode: "hang", folder }) }, 0));
      const [, url] = await sweep.says(/harrier worker (\S+) .* --allow-planners/);
      const env = { HARRIER_TOKEN: Deno.readTextFileSync(`${folder}/run/token`) };
      await using plain = startHarrier(["worker", url, "--threads", "1"], { env });
      await plain.says(/only --allow-planners runs/);
      await sweep.says(/stands idle/);
      await sweep.until("the built-in task", async () => (await storedRuns(`${folder}/run`)).length === 1);
      assert(!existsSync(`${folder}/planner`));

      await using willing = startHarrier(["worker", url, "--threads", "1", "--allow-planners"], { env });
      await willing.until("the planner to start", () => existsSync(`${folder}/daemon`));
      const { pids, cwd, token } = traces(folder);
      assert(pids.every(isAlive) && token === null);
      willing.signal("SIGKILL");
      await eventually("its processes and folder to go", () => !pids.some(isAlive) && !existsSync(cwd));
    }),
);

Deno.test("a task during which its worker was suspended runs again", () =>
  withTempDir(async (folder) => {
    const campaign = { algorithms: "rrt-star", until: "limit", timeLimit: 0.4, seeds: 2 };
    await using sweep = startHarrier(sweepOf(folder, campaign, 0));
    const [, url] = await sweep.says(/harrier worker (\S+) /);
    await using worker = startHarrier([
      "worker",
      url,
      "--threads",
      "1",
      "--token-file",
      `${folder}/run/token`,
    ]);
    await sweep.until("the first result", async () => (await storedRuns(`${folder}/run`)).length > 0);
    worker.signal("SIGSTOP");
    await delay(2000);
    worker.signal("SIGCONT");
    await sweep.exitsWith(0);
    assert.deepEqual((await storedRuns(`${folder}/run`)).map(({ seconds }) => seconds < 2), [true, true]);
  }));

Deno.test("a project with a deno.json of its own runs a campaign, and reads it back", () =>
  withTempDir(async (folder) => {
    Deno.writeTextFileSync(`${folder}/deno.json`, "{}");
    Deno.writeTextFileSync(
      `${folder}/main.ts`,
      `import { InputError, readCampaign, runCampaign, verifyPath } from "${ROOT}mod.ts";
      const ran = await runCampaign({ name: "mine", models: [{ generate: "discs", count: [2] }], seeds: 2 }, { workers: 1 });
      const { runs } = await readCampaign("runs/mine", { paths: true });
      const valid = runs.map(({ problem, path, times }) => verifyPath(problem, path, { times }).valid);
      const refused = await readCampaign("nowhere").catch((error) => error instanceof InputError);
      console.log(JSON.stringify({ ran, valid, refused }));`,
    );
    const command = new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", "main.ts"],
      cwd: folder,
      stderr: "inherit",
    });
    const runs = [1, 2].map((seed) => ({ seed, family: "discs", robots: 2, solved: true, stale: false }));
    assert.partialDeepStrictEqual(JSON.parse(new TextDecoder().decode((await command.output()).stdout)), {
      ran: { name: "mine", dir: "runs/mine", finished: true, runs },
      valid: [true, true],
      refused: true,
    });
  }));
