import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { openCampaign } from "../../coordinator/store/open.ts";
import { harrier, ROOT, withTempDir } from "../support/cli.ts";
import { start, until, watched } from "./support.ts";

const QUICK = { name: "a/b c", models: ["cradle-9"], algorithms: ["harf-c"], seeds: 4 };
const SLOW = { ...QUICK, until: "limit", timeLimit: 0.04, seeds: 80 };

function withCampaign(campaign, body) {
  return withTempDir(async (root) => {
    const [file, dir] = [`${root}/campaign.json`, `${root}/store`];
    await Deno.writeTextFile(file, JSON.stringify(campaign));
    await body({ root, file, dir, sweep: ["sweep", file, "--dir", dir, "--port", "0", "--workers", "1"] });
  });
}

async function storedRuns(dir) {
  await using view = await openCampaign(dir);
  return view.cells().flatMap(({ id }) => view.runs(id));
}

Deno.test("a worker finds the same path as plan, from the same seed", () =>
  withCampaign(QUICK, async ({ root, file }) => {
    const { code, stdout, stderr } = await harrier(["sweep", file, "--port", "0", "--workers", "2"], {
      cwd: root,
    });
    assert.equal(code, 0, stderr);
    assert.match(stdout, /harf-c .*4\/4/);
    assert.match(stderr, /4 tasks in 1 cell[^]*Dashboard: http:\/\/127\.0\.0\.1:\d+/);
    const dir = `${root}/runs/a-b-c`;
    assert.ok(!stderr.includes((await Deno.readTextFile(`${dir}/token`)).trim()));
    await harrier([
      "plan",
      "cradle-9",
      "--algorithm=harf-c",
      "--seed=3",
      "--shorten=0",
      `--out=${root}/plan.json`,
    ]);
    await using view = await openCampaign(dir);
    const path = JSON.parse(JSON.stringify(await view.path(view.cells()[0].id, 3)));
    assert.deepEqual(path, JSON.parse(await Deno.readTextFile(`${root}/plan.json`)).path);
  }));

for (const extra of [[], ["--local-store"]]) {
  Deno.test(`interrupted, killed and resumed, a campaign has one result a task ${extra}`, () =>
    withCampaign(SLOW, async ({ root, dir, sweep }) => {
      const args = [...sweep, ...extra.flatMap((flag) => [flag, `${root}/local`])];
      let kept = [];
      for (const signal of ["SIGINT", "SIGKILL"]) {
        await using process = start(...args);
        await process.says(/Dashboard/);
        await until(async () => (await storedRuns(dir)).length > kept.length);
        process.child.kill(signal);
        // The output ends only when the local worker has ended too.
        assert.equal(await process.ended, signal === "SIGINT" ? 130 : 137, process.output);
        kept = await storedRuns(dir);
      }
      assert.match(
        (await harrier(["status", dir])).stdout,
        new RegExp(`stopped.*\n${kept.length} of 80 tasks`),
      );
      assert.equal((await harrier(args)).code, 0);
      const runs = await storedRuns(dir);
      assert.deepEqual(
        runs.map(({ seed }) => seed).sort((a, b) => a - b),
        Array.from({ length: 80 }, (_, i) => i + 1),
      );
      assert.deepEqual(kept.map(({ seed }) => runs[seed - 1]), kept);
      assert.ok(runs.every(({ stop }) => stop === "time-limit"));
    }));
}

Deno.test("an edited campaign computes only what is new and deletes nothing", () =>
  withCampaign({ ...QUICK, delta: [30, 40] }, async ({ file, dir, sweep }) => {
    await harrier(sweep);
    const before = await storedRuns(dir);
    await Deno.writeTextFile(file, JSON.stringify({ ...QUICK, delta: [40, 50] }));
    assert.match((await harrier(sweep)).stderr, /has 4 results[^]*8 of 8 tasks/);
    const after = await storedRuns(dir);
    assert.deepEqual([before.length, after.length], [8, 12]);
    assert.deepEqual(after.slice(0, 8), before);
  }));

Deno.test("while a coordinator runs, status reads its folder and a second coordinator is refused", () =>
  withCampaign(QUICK, async ({ root, dir, sweep }) => {
    await using first = start(...sweep, "--workers", "0");
    const [, port] = await first.says(/Dashboard: .*:(\d+)/);
    assert.partialDeepStrictEqual(JSON.parse((await harrier(["status", dir, "--json"])).stdout), {
      state: "running",
      total: 4,
    });
    const second = await harrier(sweep);
    assert.equal(second.code, 2);
    assert.match(second.stderr, /another coordinator is running/);
    const samePort = await harrier([...sweep, "--dir", `${root}/other`, "--port", port]);
    assert.equal(samePort.code, 2);
    assert.match(samePort.stderr, new RegExp(`port ${port}: Address already in use`));
  }));

Deno.test("--keep-open serves the dashboard after the end, until Ctrl-C", () =>
  withCampaign(QUICK, async ({ sweep }) => {
    await using process = start(...sweep, "--keep-open");
    const [, url] = await process.says(/stays at (\S+)/);
    const events = (await fetch(`${url}/api/events`)).body.pipeThrough(new TextDecoderStream()).getReader();
    assert.match((await events.read()).value, /finished/);
    process.child.kill("SIGINT");
    assert.equal(await process.ended, 0);
    await events.cancel().catch(() => {});
  }));

Deno.test("bad flags, folders and environments get one message and exit 2", () =>
  withCampaign(QUICK, async ({ file, dir, sweep }) => {
    const cases = [
      [["--workers", "two"], {}, /--workers: expected a whole number/],
      [["--dir", `${file}/below`], {}, /below.*Not a directory/],
      [["--tls-cert", file], {}, /--tls-cert and --tls-key go together/],
      [[], { DENO_KV_DB_MODE: "memory" }, /DENO_KV_DB_MODE=memory/],
    ];
    for (const [flags, env, message] of cases) {
      const { code, stderr } = await harrier([...sweep, ...flags], { env });
      assert.equal(code, 2, stderr);
      assert.match(stderr, message);
      assert.ok(!existsSync(dir));
    }
  }));

Deno.test("a store that cannot grow says so, acknowledges nothing more, and resumes intact", () =>
  withCampaign({ ...QUICK, seeds: 600 }, async ({ dir, sweep }) => {
    // A file size limit fails writes as a full disk does, and needs no privilege.
    const limited = ["-c", 'trap "" XFSZ; ulimit -f 1200; exec "$@"', "sh", Deno.execPath(), "run", "-A"];
    const args = [...limited, `${ROOT}cli/main.ts`, ...sweep];
    await using process = watched(new Deno.Command("sh", { args, stdout: "piped", stderr: "piped" }));
    await process.says(/store\.sqlite3: cannot store results: .*Workers hold/);
    process.child.kill("SIGINT");
    assert.equal(await process.ended, 130);
    const done = Number(process.output.match(/(\d+) of 600 tasks \(\d+%\).*\nStopped/)[1]);
    assert.equal((await storedRuns(dir)).length, done);
    assert.equal((await harrier(sweep)).code, 0);
    await using view = await openCampaign(dir);
    for (let seed = 1; seed <= 600; seed++) {
      assert.ok((await view.path(view.cells()[0].id, seed)).length >= 2);
    }
  }));
