import assert from "node:assert/strict";
import { startCoordinator } from "../../coordinator/coordinator.ts";
import { encodePath, MAX_BODY_BYTES } from "../../coordinator/protocol/mod.ts";
import { workerCommand } from "../../coordinator/launchers/worker_command.ts";
import { Client } from "../../worker/client.ts";
import { runWorker } from "../../worker/worker.ts";
import { blockOf, campaignOf, cellOf, start, until, watched } from "../coordinator/support.ts";
import { harrier, withTempDir } from "../support/cli.ts";
import { findProgram } from "../support/needs.ts";

const [CRASHES, HANGS, ENDLESS, LONG_PATH, OUTLASTS_HANG, SOUND] = [1, 2, 3, 4, 5, 40].map((delta) =>
  cellOf(delta)
);
const SCRIPTED = new URL("./scripted_thread.ts", import.meta.url);

function work({ url, token }, options = {}) {
  const { signal } = new AbortController();
  return runWorker(new Client(url, token), {
    name: "w",
    threads: 1,
    patience: 120,
    signal,
    log() {},
    ...options,
  });
}

function withCoordinator(blocks, body, options = {}) {
  return withTempDir(async (dir) => {
    await using coordinator = await startCoordinator(campaignOf(...blocks), { dir, port: 0, ...options });
    await body(coordinator, dir);
  });
}

Deno.test("a crashed thread is replaced, its task is recorded as an error, and the rest goes on", () =>
  withCoordinator([blockOf(CRASHES, 1), blockOf(SOUND, 5)], async (coordinator) => {
    assert.equal(await work(coordinator, { module: SCRIPTED }), "finished");
    assert.deepEqual(coordinator.view.failures().map(({ error }) => error), ["scripted crash"]);
    assert.equal(coordinator.view.runs(SOUND.id).filter(({ solved }) => solved).length, 5);
  }));

Deno.test("a hung thread is replaced", () =>
  withCoordinator([blockOf(HANGS, 1)], async (coordinator) => {
    assert.equal(await work(coordinator, { module: SCRIPTED, hangSeconds: 0.3 }), "finished");
    assert.match(coordinator.view.failures()[0].error, /hung/);
  }));

Deno.test("a worker that may be restarted finishes its other tasks after a hang, and leaves no lease", () =>
  withCoordinator(
    [blockOf(HANGS, 1), blockOf(OUTLASTS_HANG, 1)],
    async (coordinator) => {
      const options = { module: SCRIPTED, hangSeconds: 0.3, exitOnHang: true };
      const { view } = coordinator;
      assert.equal(await work(coordinator, { ...options, hangSeconds: 4, threads: 2 }), "hung");
      assert.equal(view.runs(OUTLASTS_HANG.id).length, 1);
      await until(() => view.progress().workers.length === 0);
      assert.partialDeepStrictEqual(view.progress(), { leased: 0, failed: 0 });
      assert.deepEqual([await work(coordinator, options), await work(coordinator, options)], [
        "hung",
        "finished",
      ]);
      assert.match(view.failures()[0].error, /hung/);
    },
    { leaseSeconds: 600 },
  ));

Deno.test("a result larger than the body limit is stored with its path", () =>
  withCoordinator([blockOf(LONG_PATH, 1)], async (coordinator) => {
    await work(coordinator, { module: SCRIPTED });
    const path = await coordinator.view.path(LONG_PATH.id, 1);
    assert.deepEqual([path.length, path[0].length], [120, 1024]);
    assert.ok(encodePath(path).length > MAX_BODY_BYTES);
  }));

Deno.test("a worker outlives its coordinator, and abandons a task that the campaign no longer has", () =>
  withTempDir(async (dir) => {
    const lines = [];
    let working;
    {
      await using first = await startCoordinator(campaignOf(blockOf(ENDLESS, 1)), { dir, port: 0 });
      working = work(first, { module: SCRIPTED, log: (line) => lines.push(line) });
      await until(() => first.view.progress().leased === 1);
    }
    await until(() => /cannot be reached/.test(lines));
    await using second = await startCoordinator(campaignOf(blockOf(SOUND, 3)), { dir });
    assert.equal(await working, "finished");
    assert.deepEqual([second.view.runs(SOUND.id).length, second.view.runs(ENDLESS.id).length], [3, 0]);
  }));

Deno.test("a worker gives up on a coordinator that does not come back", async () => {
  let gone;
  await withCoordinator([blockOf(SOUND, 1)], (coordinator) => gone = coordinator);
  assert.equal(await work(gone, { patience: 0.1 }), "unreachable");
});

for (const [signal, code] of [["SIGTERM", 0], ["SIGUSR2", 75], ["SIGUSR1", 75]]) {
  Deno.test(`on ${signal} a worker with the narrowest permissions hands back its lease and exits ${code}`, () =>
    withCoordinator(
      [blockOf(cellOf(40, { until: "limit", timeLimit: 600 }), 1)],
      async ({ url, tokenFile, view }) => {
        const [program, ...args] = workerCommand({ url, tokenFile, threads: 1 });
        await using worker = watched(new Deno.Command(program, { args, stdout: "piped", stderr: "piped" }));
        await until(() => view.progress().leased === 1);
        worker.child.kill(signal);
        assert.equal(await worker.ended, code, worker.output);
        await until(() => view.progress().workers.length === 0);
        assert.partialDeepStrictEqual(view.progress(), { leased: 0, done: 0 });
      },
      { leaseSeconds: 600 },
    ));
}

Deno.test("a wrong token, a missing one and a bad address get one message and exit 2", () =>
  withCoordinator([blockOf(SOUND, 1)], async ({ url }, dir) => {
    const cases = [
      [[url, "--token-file", `${dir}/read-token`], /the token is not this campaign's/],
      [[url], /no token/],
      [["localhost", "--token-file", `${dir}/token`], /expected an address/],
    ];
    for (const [args, message] of cases) {
      const { code, stderr } = await harrier(["worker", ...args, "--threads", "1"]);
      assert.equal(code, 2);
      assert.match(stderr, message);
    }
  }));

Deno.test(
  "over TLS a worker needs the certificate's authority",
  { ignore: !findProgram("openssl") },
  () =>
    withTempDir(async (dir) => {
      const [tlsCert, tlsKey] = [`${dir}/cert.pem`, `${dir}/key.pem`];
      const request =
        "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 " +
        "-addext basicConstraints=critical,CA:FALSE";
      await new Deno.Command("openssl", { args: [...request.split(" "), "-out", tlsCert, "-keyout", tlsKey] })
        .output();
      await withCoordinator([blockOf(SOUND, 2)], async (coordinator) => {
        assert.match(coordinator.url, /^https:/);
        await assert.rejects(work(coordinator), { name: "InputError", message: /certificate.*--ca-file/ });
        await using worker = start(
          "worker",
          coordinator.url,
          "--token-file",
          coordinator.tokenFile,
          "--ca-file",
          tlsCert,
        );
        assert.equal(await worker.ended, 0, worker.output);
        assert.equal(coordinator.view.runs(SOUND.id).length, 2);
      }, { tlsCert, tlsKey });
    }),
);
