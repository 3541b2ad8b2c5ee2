import assert from "node:assert/strict";
import { join } from "node:path";
import { SETTING_NAMES, settingFlag } from "../../planner/model/settings.ts";
import { brick, DISC_PROBLEM, inline, obj, spatialProblem, withFiles } from "../problems/samples.ts";
import { harrier, harrierCommand, ROOT, withTempDir } from "../support/cli.ts";

const WALLED = { ...DISC_PROBLEM, obstacles: [{ box: { min: [4, -1], max: [6, 11] } }] };
const QUICK = ["--shorten", "0"];

Deno.test("plan reports a path's timing and contacts, and the robots that a failed run left", async () => {
  const table = await harrier(["plan", `${ROOT}tests/planner/cases/resting-on-table.json`, "--shorten", "0"]);
  assert.match(table.stderr, /makespan [\d.]+ s, flowtime/);
  assert.match(table.stderr, /"carton"\) and obstacle 0 \("table"\) touch at the goal; on the last edge/);
  const failed = await harrier(["plan", "discs-doorway", "--algorithm", "rrt", "--max-iterations", "1"]);
  assert.match(failed.stderr, /short of the goal:\n {2}robot 0 at \([\d., ]+\), bound for/);
});

Deno.test("plan prints the result as JSON, and its summary on standard error", async () => {
  const flags = ["--algorithm", "HARF-C", "--move-probability", "0.5", "--no-informed", "--seed", "7"];
  const { code, stdout, stderr } = await harrier(["plan", "discs-small", ...QUICK, ...flags]);
  assert.equal(code, 0, stderr);
  const { solved, stop, settings, path, trees } = JSON.parse(stdout);
  assert.deepEqual([solved, stop, path[0].length, trees], [true, "solved", 10, undefined]);
  assert.deepEqual([settings.algorithm, settings.moveProbability, settings.informed, settings.seed], [
    "harf-c",
    0.5,
    false,
    7,
  ]);
  assert.match(stderr, /^discs-small: harf-c found a path in /m);
});

Deno.test("plan shortens by default, and saves a result or a .path file that verifies", async () => {
  await withFiles({ "mon problème.json": DISC_PROBLEM }, async (cwd) => {
    for (const args of [["r.JSON", "--trees"], ["r.PATH", ...QUICK]]) {
      const { code, stdout, stderr } = await harrier(["plan", "mon problème.json", "--out", ...args], {
        cwd,
      });
      assert.deepEqual([code, stdout], [0, ""], stderr);
      assert.match((await harrier(["verify", "mon problème.json", args[0]], { cwd })).stdout, /^valid/);
    }
    const { settings, length, rawLength, trees } = JSON.parse(await Deno.readTextFile(join(cwd, "r.JSON")));
    assert.deepEqual([settings.shorten, length < rawLength, trees[0].root], [1, true, "start"]);
    assert.match(await Deno.readTextFile(join(cwd, "r.PATH")), /^1 5\n[^]*9 5\n$/);
  });
});

Deno.test("the command that a race prints repeats the winner's path", async () => {
  const raced = await harrier([
    "plan",
    "discs-small",
    "--threads",
    "3",
    "--seed",
    "20",
    "--algorithm",
    "harf-c",
    ...QUICK,
  ]);
  const [, seed, command] = /seed (\d+) won; to repeat it: .*(plan .*)/.exec(raced.stderr) ??
    assert.fail(raced.stderr);
  const [first, again] = [raced, await harrier(command.split(" "))].map(({ stdout }) => JSON.parse(stdout));
  assert.equal(first.settings.seed, Number(seed));
  assert.deepEqual([again.settings, again.path], [first.settings, first.path]);
});

Deno.test("without a path plan exits 1, and leaves an older .path file alone", async () => {
  await withFiles({ "p.json": WALLED, "old.path": "kept" }, async (cwd) => {
    const args = ["plan", "p.json", "--max-iterations", "200"];
    const { code, stdout } = await harrier(args, { cwd });
    const { solved, stop, path } = JSON.parse(stdout);
    assert.deepEqual([code, solved, stop, path], [1, false, "iteration-limit", []]);
    assert.equal((await harrier([...args, "--out", "old.path"], { cwd })).code, 1);
    assert.equal(await Deno.readTextFile(join(cwd, "old.path")), "kept");
  });
});

Deno.test("Ctrl-C after the first progress line gives a cancelled result", async () => {
  await withFiles({ "p.json": WALLED }, async (cwd) => {
    const child = harrierCommand(["plan", "p.json", "--algorithm", "rrt-c", "--out", "r.json"], {
      cwd,
      stdout: "null",
    }).spawn();
    let log = "";
    for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
      if (!log.includes("searching") && (log + text).includes("searching")) child.kill("SIGINT");
      log += text;
    }
    assert.equal((await child.status).code, 1, log);
    assert.equal(JSON.parse(await Deno.readTextFile(join(cwd, "r.json"))).stop, "cancelled");
  });
});

Deno.test("bad input gets one line and exit 2 before any search, and no file is touched", async () => {
  const files = {
    "p.json": WALLED,
    "hit.json": { ...DISC_PROBLEM, obstacles: [{ disc: 1, pose: [1, 5] }] },
    "mesh.json": spatialProblem({ mesh: "m.obj" }),
    "m.obj": obj(brick([0, 0, 0], [1, 1, 1])),
  };
  const cases: [string[], RegExp][] = [
    [["p.json", "--move-probability", "1.5"], /--move-probability: expected a number in \(0, 1\]/],
    [["p.json", "--algorithm", "prm"], /--algorithm: unknown name "prm"/],
    [["p.json", "--threads", "0"], /--threads: expected a whole number/],
    [["p.json", "--out", "./p.json"], /the problem is read from this file/],
    [["p.json", "--out", "link.json"], /the problem is read from this file/],
    [["mesh.json", "--out", "m.obj"], /the problem is read from this file/],
    [["p.json", "--out", "gone/r.json"], /gone\/r\.json: cannot write/],
    [["p.json", "--out", "r.txt"], /expected a \.json, \.csv, \.path or \.pdb file/],
    [["p.json", "--out", "r.path", "--trees"], /only a \.json result holds trees/],
    [["p.json", "--out", "r.pdb"], /pdb/i],
    [["hit.json"], /hit\.json: .*rover/],
  ];
  await withFiles(files, async (cwd) => {
    await Deno.symlink("p.json", join(cwd, "link.json"));
    for (const [args, message] of cases) {
      const { code, stdout, stderr } = await harrier(["plan", ...args], { cwd });
      assert.deepEqual([code, stdout, stderr.trimEnd().split("\n").length], [2, "", 1], stderr);
      assert.match(stderr, message);
    }
    assert.equal(Array.from(Deno.readDirSync(cwd)).length, 5);
    assert.deepEqual(JSON.parse(await Deno.readTextFile(join(cwd, "p.json"))), WALLED);
  });
});

Deno.test("plan warns of a start that is shut in a mesh", async () => {
  const caged = spatialProblem({ disc: 1 }, [{ mesh: inline(brick([-5, -5, -5], [5, 5, 5])) }]);
  const { code, stderr } = await withFiles(
    { "p.json": caged },
    (cwd) => harrier(["plan", "p.json", "--max-iterations", "500"], { cwd }),
  );
  assert.equal(code, 1);
  assert.match(stderr, /^warning: p\.json: at the start, robots\[0\] lies wholly inside/);
});

Deno.test("the help has a flag for every setting", async () => {
  const { stdout } = await harrier(["plan", "--help"]);
  for (const name of SETTING_NAMES) assert.ok(stdout.includes(`  ${settingFlag(name)} `), name);
});

Deno.test("plan warns of a flag that its algorithm does not use", async () => {
  const flags = ["cradle-9", "--delta", "3", "--shorten", "0"];
  assert.match((await harrier(["plan", ...flags])).stderr, /warning: hara-c does not use --delta/);
  assert.doesNotMatch((await harrier(["plan", ...flags, "--algorithm", "harf-c"])).stderr, /warning/);
});

Deno.test("a result given as the problem, or a file as a campaign's folder, is named as such", () =>
  withTempDir(async (dir) => {
    const file = `${dir}/path.json`;
    await harrier(["plan", "discs-small", "--shorten", "0", "--out", file]);
    assert.match(
      (await harrier(["verify", file, "discs-small"])).stderr,
      /this is a result; the problem comes first/,
    );
    assert.match((await harrier(["status", file])).stderr, /this is a file; give the campaign's folder/);
  }));
