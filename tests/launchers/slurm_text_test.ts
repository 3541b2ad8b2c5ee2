import assert from "node:assert/strict";
import { readLimits } from "../../coordinator/launchers/slurm_commands.ts";
import {
  isAlive,
  readOutcomes,
  readQueue,
  readSubmittedId,
  wantsRequeue,
} from "../../coordinator/launchers/slurm_job.ts";
import { readTimeLimit } from "../../coordinator/launchers/slurm_time.ts";
import { harrier, withTempDir } from "../support/cli.ts";

Deno.test("squeue's rows mean the same in the forms of 22.05 and of later releases", () => {
  const cases = [
    ["FAILED", ["19200", "75:0"], "NonZeroExitCode", "requeue"],
    ["FAILED", ["12", "0:12"], "RaisedSignal:12(User defined signal 2)", "requeue"],
    ["FAILED", ["256", "1:0"], "NonZeroExitCode", "ended"],
    ["FAILED", ["75", "0:75"], "JobLaunchFailure", "ended"],
    ["FAILED", ["133", "0:5"], "RaisedSignal:5(Trace/breakpoint trap)", "ended"],
    ["CANCELLED", ["-2", "", "19200", "75:0"], "None", "ended"],
    ["OUT_OF_MEMORY", ["253", "0:125"], "OutOfMemory", "ended"],
    ...["COMPLETED", "DEADLINE", "REVOKED"].map((state) => [state, ["0", "0:0"], "None", "ended"]),
    ...["TIMEOUT", "PREEMPTED", "NODE_FAIL", "BOOT_FAIL"].map((
      state,
    ) => [state, ["0", "1:0"], "None", "requeue"]),
    ["PENDING", ["0", "0:0"], "ReqNodeNotAvail, UnavailableNodes:n[1-4]|gpu", "alive"],
    ...["RUNNING", "COMPLETING", "EXPEDITING", "REQUEUE_HOLD", "SIGNALING", "STAGE_OUT", "?"]
      .map((state) => [state, ["19200", "75:0"], "None", "alive"]),
  ];
  for (const [state, exits, reason, fate] of cases) {
    for (const exit of exits) {
      const jobs = readQueue(
        `CLUSTER: far\nDown on Monday | sorry\n41_7|${state}|${exit}|${reason}|/a|b c/job.sh\r\n`,
      );
      assert.equal(jobs.length, 1);
      assert.partialDeepStrictEqual(jobs[0], { id: "41_7", state, reason, scriptFile: "/a|b c/job.sh" });
      assert.equal(
        wantsRequeue(jobs[0]) ? "requeue" : isAlive(jobs[0]) ? "alive" : "ended",
        fate,
        `${state} ${exit}`,
      );
    }
  }
});

Deno.test("sbatch's id and scontrol's answers are found among other lines", () => {
  const outputs = ["41\n", "41;far\n", "Quota: 90\n41\r\nBye\n", "Submitted batch job 41 on cluster far\n"];
  for (const output of outputs) assert.equal(readSubmittedId(output), "41");
  assert.equal(readSubmittedId("Usage: sbatch [-N nnodes]\n"), undefined);
  assert.deepEqual(
    readOutcomes("JobId=4 JobState=FAILED Reason=A B DerivedExitCode=0:0 ExitCode=75:0 X=1\n"),
    [
      { state: "FAILED", exitCode: 75, signal: 0 },
    ],
  );
  const configuration =
    "MaxArraySize  = 1001\nMinJobAge = 10 sec\nSchedulerParameters = a,max_array_tasks=50\n";
  assert.deepEqual(readLimits(configuration), {
    arrayJobs: 50,
    arraySetting: "max_array_tasks=50",
    listedSeconds: 10,
  });
  assert.partialDeepStrictEqual(readLimits("MinJobAge = 0 sec"), {
    arrayJobs: Infinity,
    listedSeconds: Infinity,
  });
});

Deno.test("a time limit is read in each of Slurm's forms, and rounded up to minutes", () => {
  const minutes = { "2": 2, "2:01": 3, "1:02:00": 62, "1-2": 1560, "1-0:30": 1470, "0-1:00:01": 61 };
  for (const [text, count] of Object.entries(minutes)) assert.equal(readTimeLimit(text), 60 * count, text);
  for (const text of ["0", "-1", "UNLIMITED", "infinite"]) assert.equal(readTimeLimit(text), Infinity);
  for (const text of ["", "NOT_SET", "2h", "1:2:3:4"]) assert.equal(readTimeLimit(text), undefined);
});

Deno.test("a time limit that no task fits in is refused before anything is made, however it is given", () =>
  withTempDir(async (dir) => {
    const campaign = { models: ["discs-small"], seeds: 1, timeLimit: 200, shorten: 100 };
    await Deno.writeTextFile(`${dir}/long.json`, JSON.stringify(campaign));
    const sweep = (flags: string, env = {}) =>
      harrier(`sweep long.json --slurm 1 ${flags}`.trim().split(" "), {
        cwd: dir,
        env: { PATH: dir, ...env },
      });
    const refusals = await Promise.all([
      sweep("--time 5"),
      sweep("--time 60 --sbatch=--time-min=2"),
      sweep("", { SBATCH_TIMELIMIT: "0:02:00" }),
    ]);
    for (const { code, stderr } of refusals) {
      assert.equal(code, 2, stderr);
      assert.match(stderr, /is too short: .*a task may take 300 s; give --time 7 or more/);
    }
    const tight = await sweep("--time 6 --dry-run", { SBATCH_TIMELIMIT: "2" });
    assert.equal(tight.code, 0, tight.stderr);
    assert.match(tight.stderr, /--time=6 is tight/);
    assert.equal([...Deno.readDirSync(dir)].length, 1);
  }));
