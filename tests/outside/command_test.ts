import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { loadProblem } from "../../problems/load.ts";
import { ROOT, withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { isAlive, runnerOf, SCRIPTED, traces } from "./support.ts";

const ignore = lacks("python");
const scripted = (more = {}) => runnerOf({ command: SCRIPTED, ...more });

Deno.test("a command's path is measured by Harrier, and its process stays warm", { ignore }, async () => {
  await using runner = await scripted();
  const { figures: first } = await runner.solve({}, { seed: 7 });
  assert.partialDeepStrictEqual(first, { stop: "solved", length: 12, makespan: 12, metrics: { seed: 7 } });
  const { figures, times } = await runner.solve({ mode: "slow" });
  assert.deepEqual([times, figures.makespan, figures.plannerSeconds], [[0, 10, 20, 30], 30, figures.seconds]);
  assert.equal(figures.metrics!.pid, first.metrics!.pid);
  assert((await runner.solve({ mode: "child-works" })).figures.cpuSeconds! >= 0.08);
});

Deno.test(
  "a wrong path is kept with its fault, and a near one is wrong only if asked",
  { ignore },
  async () => {
    await using runner = await scripted();
    const { figures, path } = await runner.solve({ mode: "corner" });
    assert.partialDeepStrictEqual(figures, {
      solved: false,
      stop: "invalid-path",
      length: null,
      fault: { bodies: [0, 1] },
    });
    assert(figures.fault!.at >= 0.24 && figures.fault!.at <= 0.75);
    assert.equal(path!.length, 2);
    assert.match((await runner.solve({ mode: "speeding" })).figures.error!, /speed|fast/);
    const ragged = await runner.solve({ mode: "ragged" });
    assert.deepEqual([ragged.figures.stop, ragged.figures.fault, ragged.path], [
      "invalid-path",
      undefined,
      undefined,
    ]);
    assert.equal((await runner.solve({ mode: "graze" })).figures.stop, "solved");
    await using strict = await scripted({ clearance: true });
    assert.equal((await strict.solve({ mode: "graze" })).figures.stop, "invalid-path");
  },
);

Deno.test("each way of going wrong costs one task, and says why", { ignore }, async () => {
  await using runner = await scripted();
  const cases: [string, string, RegExp, object?][] = [
    ["none", "time-limit", /^$/],
    ["late", "time-limit", /too late|without a whole line/, { timeLimit: 0.01 }],
    ["crash", "crashed", /code 1[^]*ValueError: out of ideas$/],
    ["segfault", "crashed", /SIGSEGV\ndoing segfault/],
    ["junk", "crashed", /"Loading..."; messages belong on standard error\ndoing junk/],
    ["not-json", "crashed", /not one line of JSON/],
    ["wordy", "crashed", /the metric "mood" must be a number/],
    ["flood", "crashed", /no answer, "x+"/],
    ["babble", "time-limit", /\nx{1500}$/, { timeLimit: 0.01 }],
    ["hog", "memory-limit", /over 60 MiB\ndoing hog/, { memoryLimit: 60 }],
  ];
  for (const [mode, stop, error, settings] of cases) {
    const { figures } = await runner.solve({ mode }, settings);
    assert.equal(figures.stop, stop, mode);
    assert.match(figures.error ?? "", error);
    assert.partialDeepStrictEqual((await runner.solve({}, { seed: 3 })).figures, {
      solved: true,
      metrics: { seed: 3 },
    });
  }
});

Deno.test("a command may exit after each answer, however it does", { ignore }, async () => {
  await using runner = await scripted();
  for (const mode of ["once", "once", "dies-after", "dies-after", "once"]) {
    assert.equal((await runner.solve({ mode })).figures.stop, "solved");
  }
});

Deno.test(
  "a hang leaves no process behind, not even a daemon, and the end no folder",
  { ignore },
  () =>
    withTempDir(async (folder) => {
      await using runner = await scripted();
      await runner.solve({ folder });
      const { pids, cwd } = traces(folder);
      assert(pids.every(isAlive));
      assert.equal((await runner.solve({ mode: "hang" }, { timeLimit: 0.01 })).figures.stop, "time-limit");
      assert.deepEqual(pids.filter(isAlive), []);
      await runner.stop();
      assert(!existsSync(cwd));
    }),
);

Deno.test("a program that is not there is this machine's fault, and no result", async () => {
  await using runner = await runnerOf({ command: ["harrier-has-no-such-program"] });
  await assert.rejects(runner.solve(), {
    name: "InputError",
    message: /harrier-has-no-such-program: no such program/,
  });
});

Deno.test("the example command solves discs round a block", { ignore }, async () => {
  await using runner = await runnerOf({ command: ["python3", "one_by_one.py"] }, `${ROOT}docs/examples`);
  assert.equal((await runner.solve({}, {}, await loadProblem("discs-small"))).figures.stop, "solved");
});
