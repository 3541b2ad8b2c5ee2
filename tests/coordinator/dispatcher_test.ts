import assert from "node:assert/strict";
import { encodePath } from "../../coordinator/protocol/path_codec.ts";
import { withTempDir } from "../support/cli.ts";
import {
  blockOf,
  campaignOf,
  cellOf,
  noisyPath,
  openDispatcher,
  reportOf,
  requestsOf,
  runOf,
  withDispatcher,
} from "./support.ts";

const CELL = cellOf(10);
const tasksOf = (seeds) => campaignOf(blockOf(CELL, seeds));

Deno.test("a silent worker's task goes to another, and the late report does not count twice", () =>
  withDispatcher(tasksOf(1), async (dispatcher) => {
    const [slow, quick] = [requestsOf("slow"), requestsOf("quick")];
    const [first] = (await dispatcher.sync(slow())).tasks;
    await dispatcher.tick(9);
    assert.deepEqual((await dispatcher.sync(quick())).tasks, []);
    await dispatcher.tick(2);
    const [second] = (await dispatcher.sync(quick())).tasks;
    assert.notEqual(second.lease, first.lease);
    await dispatcher.sync(quick({ results: [reportOf(second)] }));
    assert.ok((await dispatcher.sync(slow({ results: [reportOf(first)] }))).finished);
    assert.deepEqual(dispatcher.view.runs(CELL.id).map(({ worker }) => worker), ["quick"]);
    assert.equal(dispatcher.progress().done, 1);
  }));

Deno.test("heartbeats keep a lease for as long as its task runs", () =>
  withDispatcher(tasksOf(1), async (dispatcher) => {
    const worker = requestsOf("a");
    const { tasks } = await dispatcher.sync(worker());
    for (let i = 0; i < 5; i++) {
      await dispatcher.tick(8);
      assert.deepEqual((await dispatcher.sync(requestsOf(`other-${i}`)())).tasks, []);
      assert.deepEqual((await dispatcher.sync(worker({ idle: 0, started: tasks }))).drop, []);
    }
  }));

Deno.test("an expired lease can neither fail nor hand back the task that another now holds", () =>
  withDispatcher(tasksOf(1), async (dispatcher) => {
    const [stale, current] = [requestsOf("stale"), requestsOf("current")];
    const [old] = (await dispatcher.sync(stale())).tasks;
    await dispatcher.tick(11);
    const { tasks } = await dispatcher.sync(current());
    for (let i = 0; i < 4; i++) {
      assert.deepEqual((await dispatcher.sync(stale({ failures: [{ ...old, message: "x" }] }))).tasks, []);
    }
    assert.deepEqual((await dispatcher.sync(stale({ queued: [old] }))).drop, [old.lease]);
    assert.deepEqual((await dispatcher.sync(current({ idle: 0, started: tasks }))).drop, []);
    assert.equal(dispatcher.progress().failed, 0);
  }));

Deno.test("a late result that comes first is kept, and the rival is told to stop", () =>
  withDispatcher(tasksOf(1), async (dispatcher) => {
    const [late, rival] = [requestsOf("late"), requestsOf("rival")];
    const [old] = (await dispatcher.sync(late())).tasks;
    await dispatcher.tick(11);
    const { tasks } = await dispatcher.sync(rival());
    await dispatcher.sync(late({ results: [reportOf(old)] }));
    assert.deepEqual((await dispatcher.sync(rival({ idle: 0, started: tasks }))).drop, [tasks[0].lease]);
  }));

Deno.test("repeated, overtaken and unanswered requests lose no task and grant none twice", () =>
  withDispatcher(tasksOf(2), async (dispatcher) => {
    const worker = requestsOf("a");
    const [delayed, unanswered, repeated] = [worker(), worker(), worker()];
    await dispatcher.sync(unanswered);
    const [once, twice] = await Promise.all([dispatcher.sync(repeated), dispatcher.sync(repeated)]);
    assert.deepEqual(twice, once);
    assert.deepEqual((await dispatcher.sync(delayed)).tasks, []);
    assert.deepEqual(once.tasks.map(({ seed }) => seed), [1]);
    assert.deepEqual((await dispatcher.sync(requestsOf("b", 4)())).tasks.map(({ seed }) => seed), [2]);
  }));

Deno.test("the third failure is recorded with its message, however often each is sent, until a retry", () =>
  withTempDir(async (dir) => {
    const worker = requestsOf("a");
    {
      await using dispatcher = await openDispatcher(dir, tasksOf(2));
      let { tasks } = await dispatcher.sync(worker());
      for (const attempt of [1, 2, 3]) {
        assert.deepEqual([tasks[0].seed, dispatcher.progress().failed], [1, 0]);
        const failures = [{ ...tasks[0], message: `crash ${attempt}` }];
        await dispatcher.sync(worker({ failures }));
        ({ tasks } = await dispatcher.sync(worker({ failures })));
      }
      assert.ok((await dispatcher.sync(worker({ results: [reportOf(tasks[0])] }))).finished);
      assert.deepEqual(dispatcher.view.failures().map(({ seed, error }) => [seed, error]), [[1, "crash 3"]]);
    }
    {
      await using dispatcher = await openDispatcher(dir, tasksOf(2));
      assert.partialDeepStrictEqual(dispatcher.progress(), { state: "finished", done: 2, failed: 1 });
    }
    {
      await using dispatcher = await openDispatcher(dir, tasksOf(2), true);
      const { tasks } = await dispatcher.sync(worker());
      await dispatcher.sync(worker({ results: tasks.map((task) => reportOf(task)) }));
    }
    await using dispatcher = await openDispatcher(dir, tasksOf(2));
    assert.deepEqual(dispatcher.view.runs(CELL.id).map(({ stop }) => stop), ["solved", "solved"]);
  }));

Deno.test("a planned stop frees its leases at once and is never a failure", () =>
  withDispatcher(tasksOf(1), async (dispatcher) => {
    for (let i = 0; i < 20; i++) {
      const worker = requestsOf(`job-${i}`);
      assert.equal((await dispatcher.sync(worker())).tasks.length, 1);
      await dispatcher.sync(worker({ leaving: true }));
    }
    await dispatcher.tick(11);
    assert.partialDeepStrictEqual(dispatcher.progress(), { done: 0, failed: 0, leased: 0 });
  }));

Deno.test("a task that kills every worker ends as an error, and those beside it do not", () =>
  withDispatcher(tasksOf(4), async (dispatcher) => {
    for (let i = 0; dispatcher.progress().state === "running"; i++) {
      assert.ok(i < 30);
      const worker = requestsOf(`node-${i}`, 4);
      const { tasks } = await dispatcher.sync(worker());
      if (!tasks.some(({ seed }) => seed === 2)) {
        await dispatcher.sync(worker({ leaving: true, results: tasks.map((task) => reportOf(task)) }));
      }
      await dispatcher.tick(11);
    }
    assert.deepEqual(dispatcher.view.failures().map(({ seed }) => seed), [2]);
  }));

Deno.test("after a restart a worker keeps the task it is running", () =>
  withTempDir(async (dir) => {
    const worker = requestsOf("survivor");
    let started;
    {
      await using dispatcher = await openDispatcher(dir, tasksOf(2));
      started = (await dispatcher.sync(worker())).tasks;
    }
    await using dispatcher = await openDispatcher(dir, tasksOf(2));
    assert.deepEqual((await dispatcher.sync(worker({ idle: 0, started }))).drop, []);
    assert.deepEqual((await dispatcher.sync(requestsOf("new", 2)())).tasks.map(({ seed }) => seed), [2]);
  }));

Deno.test("short tasks go out in large batches, long ones singly, and the last ones singly too", async () => {
  const secondBatch = async (seeds, seconds) => {
    let size;
    await withDispatcher(tasksOf(seeds), async (dispatcher) => {
      const worker = requestsOf("a");
      const { tasks } = await dispatcher.sync(worker());
      assert.equal(tasks.length, 1);
      size = (await dispatcher.sync(worker({ results: [reportOf(tasks[0], { seconds })] }))).tasks.length;
    });
    return size;
  };
  assert.ok(await secondBatch(10_000, 0.001) > 100);
  assert.equal(await secondBatch(10_000, 30), 1);
  assert.equal(await secondBatch(3, 0.001), 1);
});

Deno.test("tasks waiting behind a long one move to a worker that stands idle", () =>
  withDispatcher(tasksOf(8), async (dispatcher) => {
    const [busy, idle] = [requestsOf("busy"), requestsOf("idle", 8)];
    const [first] = (await dispatcher.sync(busy())).tasks;
    const [running, ...queued] = (await dispatcher.sync(busy({ results: [reportOf(first)] }))).tasks;
    const { tasks: started } = await dispatcher.sync(idle());
    const { drop } = await dispatcher.sync(busy({ idle: 0, started: [running], queued }));
    assert.ok(queued.length > 0);
    assert.deepEqual(drop, queued.map(({ lease }) => lease));
    assert.equal((await dispatcher.sync(idle({ idle: 5, started }))).tasks.length, queued.length);
  }));

Deno.test("a campaign is asked for more when a block finishes, and not for every result", () => {
  const later = cellOf(20);
  let asked = 0;
  const schedule = (runs) => {
    asked++;
    const complete = runs(CELL.id).length === 30;
    const blocks = [blockOf(CELL, 30), ...complete ? [blockOf(later, 2)] : []];
    return { blocks, complete, laterTasks: complete ? 0 : 2 };
  };
  return withDispatcher({ ...tasksOf(0), schedule }, async (dispatcher) => {
    const worker = requestsOf("a");
    let reply = await dispatcher.sync(worker());
    while (!reply.finished) reply = await dispatcher.sync(worker({ results: [reportOf(reply.tasks[0])] }));
    assert.deepEqual([asked, dispatcher.view.runs(later.id).length, dispatcher.view.blocks().length], [
      2,
      2,
      2,
    ]);
  });
});

Deno.test("a result whose upload has a gap is asked for again, not stored", () =>
  withDispatcher(tasksOf(1), async (dispatcher) => {
    const worker = requestsOf("a");
    const [task] = (await dispatcher.sync(worker())).tasks;
    await dispatcher.view.addPathPiece(task, "u", 1, new Uint8Array(10));
    const reply = await dispatcher.sync(
      worker({ results: [{ ...reportOf(task), path: { upload: "u", pieces: 2 } }] }),
    );
    assert.deepEqual([reply.resend, dispatcher.progress().done], [[task.lease], 0]);
  }));

Deno.test("a path that does not decode, inline or uploaded, is a failure and never a result", () =>
  withDispatcher(tasksOf(1), async (dispatcher) => {
    const worker = requestsOf("a");
    const cut = encodePath(noisyPath(3, 2)).slice(0, -9);
    let { tasks: [task] } = await dispatcher.sync(worker());
    await dispatcher.view.addPathPiece(task, "u", 0, cut);
    for (const path of [cut.toBase64(), "AAAA", { upload: "u", pieces: 1 }]) {
      assert.equal(dispatcher.progress().done, 0);
      ({ tasks: [task] } = await dispatcher.sync(worker({ results: [{ ...reportOf(task), path }] })));
    }
    assert.match(dispatcher.view.failures()[0].error, /cannot be decoded/);
    assert.equal(await dispatcher.view.path(CELL.id, 1), undefined);
  }));

Deno.test("a stage that a late result finishes while it is being scheduled is followed by the next", () => {
  const stages = [CELL, cellOf(20), cellOf(30)];
  const schedule = (runs) => {
    const reached = stages.filter((_, i) => i === 0 || runs(stages[i - 1].id).length > 0);
    const laterTasks = stages.length - reached.length;
    return { blocks: reached.map((cell) => blockOf(cell, 1)), complete: laterTasks === 0, laterTasks };
  };
  return withDispatcher({ ...tasksOf(0), schedule }, async (dispatcher) => {
    const { view: store } = dispatcher;
    await store.saveCells(stages);
    await store.addRun(runOf(stages[0], 1));
    await Promise.all([store.addRun(runOf(stages[1], 1)), dispatcher.tick(0)]);
    const { finished, tasks } = await dispatcher.sync(requestsOf("a")());
    assert.deepEqual([finished, tasks.map(({ cellId }) => cellId)], [false, [stages[2].id]]);
  });
});
