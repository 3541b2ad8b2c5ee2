import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { eventually, processesWith, startHarrier } from "../support/processes.ts";
import { assertSteadyCampaignDone, storedRuns, writeSteadyCampaign } from "../support/stored_runs.ts";
import { issueCertificate } from "./certificates.ts";
import { SQUEUE_OF, startSlurm } from "./local_slurm.ts";

/** For `wrapping`: an sbatch whose jobs run a statement of sh before anything else. */
const sbatchFirst = (statement: string) =>
  `for script; do :; done; sed -i 's/^export /${statement}; &/' "$script"; exec $real "$@"`;

Deno.test(
  "Slurm's faults and a site's habits",
  { ignore: lacks("slurm") },
  (t) =>
    withTempDir(async (temp) => {
      await using slurm = await startSlurm(
        temp,
        "MaxArraySize=10\nPartitionName=brief Nodes=ALL DefaultTime=1",
      );
      const [long, short] = [`${temp}/long.json`, `${temp}/short.json`];
      await Deno.rename(await writeSteadyCampaign(temp, 3), short);
      await Deno.writeTextFile(long, JSON.stringify({ models: ["discs-small"], seeds: 1, timeLimit: 300 }));
      const endless = await writeSteadyCampaign(temp, 5000);
      const args = (
        campaign: string,
        name: string,
        flags: string,
      ) => [
        "sweep",
        campaign,
        "--dir",
        `${temp}/${name}`,
        ...`--host 127.0.0.1 --port 0 ${flags}`.split(" "),
      ];
      const start = (
        campaign: string,
        name: string,
        flags: string,
        env: Record<string, string> = slurm.env,
      ) => startHarrier(args(campaign, name, flags), { env });
      const kits = (name: string) =>
        existsSync(`${temp}/${name}/slurm`)
          ? [...Deno.readDirSync(`${temp}/${name}/slurm`)].filter((file) => file.name.startsWith("kit-"))
          : [];
      const refuses = async (sweep: string[], message: RegExp, env: Record<string, string> = slurm.env) => {
        await using refused = startHarrier(sweep, { env });
        await refused.exitsWith(2);
        assert.match(refused.output, message);
      };
      // These steps mostly wait for Slurm, so they wait together.
      const steps: Promise<boolean>[] = [];
      const step = (name: string, fn: () => Promise<void>) =>
        steps.push(t.step({ name, fn, sanitizeOps: false, sanitizeResources: false, sanitizeExit: false }));
      const jobsOf = async (name: string) =>
        (await slurm.run("squeue", "-hr", "-o", "%o")).split("\n").filter((file) =>
          file.includes(`/${name}/`)
        );

      for (const [release, squeue] of Object.entries(SQUEUE_OF)) {
        step(`a job that is warned of its limit is requeued, with the squeue of ${release}`, async () => {
          await using sweep = start(endless, release, "--slurm 1", await slurm.wrapping({ squeue }));
          const [, array] = await sweep.says(/submitted array (\d+)/);
          await sweep.until("a result", async () => (await storedRuns(`${temp}/${release}`)).length > 0);
          await slurm.run("scancel", "--batch", "--signal=USR2", `${array}_1`);
          await sweep.says(new RegExp(`requeued job ${array}_1`));
          sweep.signal("SIGINT");
          await sweep.exitsWith(130);
        });
      }

      step("empty answers from squeue, notices and the user's defaults cost no job", async () => {
        const env = await slurm.wrapping({
          sbatch:
            `echo "Maintenance in"; echo 2031; printf "Your job: "; $real "$@"; echo "Be kind | to others"`,
          squeue: `echo "NOTICE: a|b|c|d|e"; [ -e $here/mute ] || exec $real "$@"`,
          scontrol: `case "$*" in *"show job"*) touch $here/asked; esac; exec $real "$@"`,
        });
        const defaults = {
          SBATCH_WAIT: "1",
          SBATCH_ERROR: "/dev/null",
          SBATCH_NO_REQUEUE: "1",
          SQUEUE_STATES: "SUSPENDED",
          SCANCEL_INTERACTIVE: "true",
        };
        await using sweep = start(short, "habits", "--slurm 1 --sbatch=--hold", { ...env, ...defaults });
        const [, array] = await sweep.says(/submitted array (\d+)_/);
        assert.deepEqual(await slurm.queue("-j", array), [`${array}_1`]);
        await Deno.writeTextFile(`${env.WRAPPERS}/mute`, "");
        await sweep.until("a question to scontrol", () => existsSync(`${env.WRAPPERS}/asked`));
        await slurm.run("scontrol", "release", array);
        await sweep.exitsWith(0);
        await assertSteadyCampaignDone(`${temp}/habits`, 3);
        assert.match(await Deno.readTextFile(`${temp}/habits/slurm/${array}_1.log`), /Working for/);
      });

      step("jobs that Slurm has forgotten end the sweep", async () => {
        const env = await slurm.wrapping({ sbatch: "echo 99999" });
        await using sweep = start(short, "forgotten", "--slurm 1", env);
        await sweep.exitsWith(1);
        assert.match(sweep.output, /the last jobs have left the queue/);
      });

      step("a job that cannot be requeued is replaced, but not for ever without a result", async () => {
        const scontrol = 'echo "Requested operation is presently disabled" >&2; exit 1';
        const env = await slurm.wrapping({ sbatch: sbatchFirst("exit 75"), scontrol });
        await using sweep = start(short, "fruitless", "--slurm 1", env);
        await sweep.exitsWith(1);
        assert.equal(sweep.output.match(/cannot be requeued, so \d+_1 takes its place/g)?.length, 4);
        assert.match(sweep.output, /has run 5 times while the campaign gained no result/);
      });

      step("Ctrl-C ends an sbatch that hangs, and leaves no job and no kit", async () => {
        const env = await slurm.wrapping({ sbatch: `$real "$@"; touch $here/queued; sleep 600` });
        await using sweep = start(short, "hung", "--slurm 1 --sbatch=--hold", env);
        await sweep.until("the job to be queued", () => existsSync(`${env.WRAPPERS}/queued`));
        sweep.signal("SIGINT");
        await sweep.exitsWith(130);
        assert.deepEqual([await jobsOf("hung"), kits("hung"), await processesWith(env.WRAPPERS)], [
          [],
          [],
          [],
        ]);
      });

      step(
        "too large an array gets a hint and leaves no kit, whether or not scontrol tells the limit",
        async () => {
          const sweep = args(short, "large", "--slurm 10");
          await refuses(sweep, /9 jobs at most \(MaxArraySize=10\).*--cpus-per-task/);
          await refuses(
            sweep,
            /Invalid job array[^]*--cpus-per-task/,
            await slurm.wrapping({ scontrol: "exit 1" }),
          );
          assert.deepEqual(kits("large"), []);
        },
      );

      step(
        "a partition's default limit that no task fits in is refused, and nothing stays queued",
        async () => {
          await refuses(
            args(long, "brief", "--slurm 1 --partition brief --sbatch=--hold"),
            /too short.*--time 7/,
          );
          assert.deepEqual([await jobsOf("brief"), kits("brief")], [[], []]);
        },
      );

      step("every command addresses the cluster that SBATCH_CLUSTERS names", async () => {
        // One Slurm without a database knows no cluster by name.
        const local = `echo "$(basename $0) $SLURM_CLUSTERS$SBATCH_CLUSTERS" >>$here/calls
        unset SLURM_CLUSTERS SBATCH_CLUSTERS; echo "CLUSTER: far"; exec $real "$@"`;
        const env = await slurm.wrapping({ sbatch: local, squeue: local, scancel: local, scontrol: local });
        await using sweep = start(short, "far", "--slurm 1 --sbatch=--hold", {
          ...env,
          SBATCH_CLUSTERS: "far",
        });
        await sweep.says(/submitted array/);
        sweep.signal("SIGINT");
        await sweep.exitsWith(130);
        const calls = new Set((await Deno.readTextFile(`${env.WRAPPERS}/calls`)).trim().split("\n"));
        assert.deepEqual(calls, new Set(["sbatch far", "squeue far", "scancel far", "scontrol far"]));
        const several = { ...env, SBATCH_CLUSTERS: "far,near" };
        await refuses(args(short, "far", "--slurm 1"), /SBATCH_CLUSTERS=far,near: .*name one/, several);
      });

      step("a private authority's certificate needs --ca-file, and orphans wait for --patience", async () => {
        const { authority, cert, key } = await issueCertificate(temp);
        const flags = `--slurm 1 --tls-cert ${cert} --tls-key ${key}`;
        await refuses(args(endless, "tls", flags), /UnknownIssuer.*--ca-file/);
        await using sweep = start(endless, "tls", `${flags} --ca-file ${authority} --patience 2`);
        const [, array] = await sweep.says(/submitted array (\d+)/);
        await sweep.until("a result", async () => (await storedRuns(`${temp}/tls`)).length > 0);
        sweep.signal("SIGKILL");
        await eventually("the orphan to end", async () => (await jobsOf("tls")).length === 0);
        assert.match(await Deno.readTextFile(`${temp}/tls/slurm/${array}_1.log`), /for 2 s; giving up/);
      });

      step("ulimit -v on a node is explained in the job's log and by the sweep", async () => {
        const sbatch = sbatchFirst("ulimit -v 4000000");
        await using sweep = start(short, "limited", "--slurm 1", await slurm.wrapping({ sbatch }));
        await sweep.exitsWith(1);
        const [, log] = sweep.output.match(/see (\S+\.log)/)!;
        for (const text of [sweep.output, await Deno.readTextFile(log)]) {
          assert.match(text, /ulimit -v is 4000000 kB here, and Deno cannot start/);
          assert.doesNotMatch(text, /stack trace/);
        }
      });
      await Promise.all(steps);
    }),
);
