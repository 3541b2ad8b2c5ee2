import assert from "node:assert/strict";
import { openCampaign } from "../../coordinator/store/open.ts";
import { harrier, withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { freePorts, processesWith, startHarrier } from "../support/processes.ts";
import { assertSteadyCampaignDone, storedRuns, writeSteadyCampaign } from "../support/stored_runs.ts";
import { startSlurm } from "./local_slurm.ts";

Deno.test("campaigns run through Slurm", { ignore: lacks("slurm") }, (t) =>
  withTempDir(async (temp) => {
    await using slurm = await startSlurm(temp);
    const bystander = await slurm.run("sbatch", "--parsable", "--hold", "--job-name=harrier", "--wrap=true");
    const sweepArgs = async (dir: string, seeds: number, ...flags: string[]) => [
      "sweep",
      await writeSteadyCampaign(temp, seeds),
      ...["--dir", dir, "--host", "127.0.0.1", "--port", String(port), ...flags],
    ];
    const port = freePorts(1);
    // These would hide the campaign's jobs from a launcher that let them through.
    const env = {
      ...slurm.env,
      SQUEUE_PARTITION: "other",
      SCANCEL_STATE: "SUSPENDED",
      SBATCH_JOB_NAME: "mine",
    };

    await t.step("one completes with a job cancelled midway, on nodes with an empty Deno cache", async () => {
      const dir = `${temp}/it's "100%j" $HOME #1`;
      const flags = ["--slurm", "2", "--partition", "local", "--time", "10", "--cpus-per-task", "2"];
      const nodes = ["--sbatch=--hold", `--sbatch=--export=DENO_DIR=${temp}/node-cache`];
      await using sweep = startHarrier(await sweepArgs(dir, 80, ...flags, ...nodes), { env });
      const [, array] = await sweep.says(/submitted array (\d+)/);
      assert.equal(await slurm.run("squeue", "-h", "-j", `${array}_1`, "-o", "%P %l %c"), "local 10:00 2");

      await slurm.run("scontrol", "release", `${array}_1`);
      await sweep.until("a result", async () => (await storedRuns(dir)).length > 0);
      const [worker] = await processesWith(`-${array}_1`);
      await slurm.run("scancel", `${array}_1`);
      assert.match(worker.command, /--threads 2 /);
      assert.deepEqual(await processesWith((await Deno.readTextFile(`${dir}/token`)).trim()), []);
      await slurm.run("scontrol", "release", `${array}_2`);

      await sweep.exitsWith(0);
      const workers = await assertSteadyCampaignDone(dir, 80);
      assert.deepEqual(workers.map((name) => name.match(/-(\d+_\d+)/)?.[1]), [`${array}_1`, `${array}_2`]);
      assert.match(await Deno.readTextFile(`${dir}/slurm/${array}_1.log`), /CANCELLED/);
      assert.ok((await Deno.stat(`${temp}/node-cache`)).isDirectory);
      assert.deepEqual(await slurm.queue(), [bystander]);
    });

    await t.step(
      "a killed coordinator's jobs are kept, replaced when outdated, and cancelled at the end",
      async () => {
        const start = async (time: string) =>
          startHarrier(
            await sweepArgs(`${temp}/killed`, 5, "--slurm", "2", "--time", time, "--sbatch=--hold"),
            { env },
          );
        await using first = await start("10");
        const [, array] = await first.says(/submitted array (\d+)/);
        await first[Symbol.asyncDispose]();
        await slurm.run("scancel", `${array}_2`);

        await using second = await start("10");
        const [, topUp] = await second.says(/kept: 1[^]*submitted array (\d+)/);
        await second[Symbol.asyncDispose]();
        assert.deepEqual(await slurm.queue(), [bystander, `${array}_1`, `${topUp}_1`].sort());

        await using third = await start("20");
        const [, replacement] = await third.says(/cancelled: 2[^]*submitted array (\d+)/);
        assert.deepEqual(await slurm.queue(), [bystander, `${replacement}_1`, `${replacement}_2`].sort());
        await third.says(/Slurm: 2 pending \(JobHeldUser\)/);
        third.signal("SIGINT");
        await third.exitsWith(130);
        assert.deepEqual(await slurm.queue(), [bystander]);
      },
    );

    await t.step("a submission that Slurm refuses is bad input, in Slurm's words", async () => {
      const args = await sweepArgs(`${temp}/refused`, 5, "--slurm", "1", "--partition", 'no "such" one');
      const { code, stderr } = await harrier(args, { env });
      assert.equal(code, 2, stderr);
      assert.match(stderr, /invalid partition specified: no "such" one/);
    });

    await t.step("the sweep fails once its last job is gone", async () => {
      await using sweep = startHarrier(
        await sweepArgs(`${temp}/gone`, 5, "--slurm", "1", "--sbatch=--hold"),
        { env },
      );
      await slurm.run("scancel", (await sweep.says(/submitted array (\d+)/))[1]);
      await sweep.exitsWith(1);
    });

    await t.step(
      "before its time limit a job hands back its leases, is requeued and works again",
      async () => {
        // Slurm checks limits twice a minute, so a one-minute job is signalled at the next check. Leases
        // outlast the test, so a worker leaves the coordinator's list only by handing them all back.
        const dir = `${temp}/requeued`;
        const flags = ["--slurm", "1", "--time", "1", "--lease-seconds", "300"];
        await using sweep = startHarrier(await sweepArgs(dir, 1000, ...flags), { env });
        const [, job] = await sweep.says(/requeued job (\d+_1)/);
        assert.match(
          await slurm.run("scontrol", "show", "job", job),
          /Restarts=[1-9]/,
        );
        assert.doesNotMatch(await Deno.readTextFile(`${dir}/slurm/${job}.log`), /TIME LIMIT/);
        const before = (await storedRuns(dir)).length;
        await using view = await openCampaign(dir, { follow: true });
        await sweep.until("the new worker to be the only one, and to have results", () => {
          const { workers, done } = view.progress();
          return workers.length === 1 && done > before;
        });
        sweep.signal("SIGINT");
        await sweep.exitsWith(130);
        assert.deepEqual(
          (await storedRuns(dir)).filter(({ stop }) => stop === "error" || stop === "cancelled"),
          [],
        );
        assert.deepEqual(await slurm.queue(), [bystander]);
      },
    );
  }));
