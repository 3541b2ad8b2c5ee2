import assert from "node:assert/strict";
import * as fc from "fast-check";
import { type LaunchOptions, readLaunchPlan } from "../../cli/launch_flags.ts";
import { describeLaunch } from "../../coordinator/launchers/mod.ts";
import { shellCommand } from "../../files/shell.ts";
import { harrier, withTempDir } from "../support/cli.ts";
import { outputOf } from "../support/processes.ts";

function batchScript(dir: string, url = "http://127.0.0.1:8470") {
  return describeLaunch(readLaunchPlan({ slurm: "2" })!, {
    dir,
    url,
    localUrl: url,
    tokenFile: `${dir}/token`,
  });
}

Deno.test("ssh hosts may each have a user and a thread count", () => {
  assert.deepEqual(readLaunchPlan({ ssh: "a, me@b.lab:8" })?.ssh?.hosts, [
    { destination: "a" },
    { destination: "me@b.lab", threads: 8 },
  ]);
  assert.equal(readLaunchPlan({}), undefined);
});

Deno.test("a bad launch flag is refused by name", () => {
  const cases: [LaunchOptions, RegExp][] = [
    [{ slurm: "0" }, /--slurm: expected a whole number/],
    [{ slurm: "2.5" }, /--slurm: expected a whole number/],
    [{ slurm: "1", cpusPerTask: "many" }, /--cpus-per-task: expected/],
    [{ slurm: "1", partition: "a\necho b" }, /--partition.*on one line/],
    [{ slurm: "1", account: "" }, /--account/],
    [{ slurm: "1", sbatch: ["-p short"] }, /--name=value/],
    [{ slurm: "1", sbatch: ["--job-n=mine"] }, /--job-name/],
    [{ partition: "short" }, /--partition needs --slurm/],
    [{ sbatch: ["--mem=1G"] }, /--sbatch needs --slurm/],
    [{ sshConfig: "config" }, /--ssh-config needs --ssh/],
    [{ patience: 5 }, /--patience needs/],
    [{ slurm: "1", caFile: "ca.pem" }, /--ca-file needs --tls-cert/],
    [{ dryRun: true }, /--dry-run needs/],
    [{ ssh: "a:0" }, /threads of a/],
    ...["", "a,,b", "-v", "me@-v", "a;b", "$(a)", "a b"].map((
      ssh,
    ): [LaunchOptions, RegExp] => [{ ssh }, /host\[:threads]/]),
  ];
  for (const [options, message] of cases) {
    assert.throws(() => readLaunchPlan(options), { name: "InputError", message });
  }
});

Deno.test("any text reaches a shell as one word (seed 5)", async () => {
  const unit = fc.constantFrom(..."a '\"\\$`;&|<>(){}*?~#!=%\n\té");
  const words = await fc.sample(fc.string({ unit }), { seed: 5, numRuns: 500 });
  const printed = await outputOf(["sh", "-c", shellCommand(["printf", "%s\\0", ...words])]);
  assert.deepEqual(printed.split("\0").slice(0, -1), words);
});

Deno.test("a folder has one job name however it is spelt, and no other folder has it", async () => {
  await withTempDir(async (dir) => {
    await Deno.symlink(dir, `${dir}/link`);
    const jobName = (folder: string) => batchScript(folder).match(/--job-name=(\S+)/)![1];
    assert.equal(jobName(`${dir}/link/a`), jobName(`${dir}/a`));
    assert.notEqual(jobName(`${dir}/b`), jobName(`${dir}/a`));
  });
});

Deno.test("jobs are given the machine's name in place of a wildcard address", () => {
  assert.ok(
    batchScript("/campaign", "http://0.0.0.0:8470").includes(`http://${Deno.hostname().toLowerCase()}:8470`),
  );
});

Deno.test("a folder that Slurm could not log to is refused", () => {
  for (const dir of ["/a\\b", "/a\nb"]) assert.throws(() => batchScript(dir), /Slurm cannot log/);
});

Deno.test("--dry-run prints the batch script and the ssh commands, and writes nothing", async () => {
  await withTempDir(async (dir) => {
    const flags =
      "--slurm 3 --partition short --time 2:00:00 --account lab --cpus-per-task 8 --sbatch=--mem=4G";
    const { code, stdout, stderr } = await harrier(
      ["sweep", "--dir", `${dir}/run`, ...flags.split(" "), "--ssh", "a,b:8", "--dry-run"],
    );
    assert.equal(code, 0, stderr);
    assert.match(stdout, /^#!\/bin\/sh\n/);
    for (
      const option of [
        "array=1-3",
        "partition=short",
        "time=2:00:00",
        "account=lab",
        "cpus-per-task=8",
        "mem=4G",
      ]
    ) {
      assert.ok(stdout.includes(`\n#SBATCH --${option}\n`), option);
    }
    assert.match(stdout, /^exec \S+\/deno run .*--token-file/m);
    assert.match(stdout, /^ssh .* -R 127\.0\.0\.1:\d+:\S+ -- b .*--threads[ =]8/m);
    assert.deepEqual([...Deno.readDirSync(dir)], []);
  });
});

Deno.test("a machine without Slurm's commands gets one clear message", async () => {
  await withTempDir(async (dir) => {
    const args = ["sweep", "--dir", `${dir}/run`, "--host", "127.0.0.1", "--port", "0", "--slurm", "1"];
    const { code, stderr } = await harrier(args, { env: { PATH: dir } });
    assert.equal(code, 2, stderr);
    assert.match(stderr, /squeue is not installed/);
  });
});
