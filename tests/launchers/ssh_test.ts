import assert from "node:assert/strict";
import { withTempDir } from "../support/cli.ts";
import { findProgram, lacks } from "../support/needs.ts";
import {
  eventually,
  freePorts,
  outputOf,
  processesWith,
  Running,
  startHarrier,
} from "../support/processes.ts";
import { assertSteadyCampaignDone, storedRuns, writeSteadyCampaign } from "../support/stored_runs.ts";

/**
 * An sshd on loopback with keys of its own, which every host name leads to but `down`. Its logins have an
 * empty Deno cache and keep their kits in `home`.
 */
async function startSshd(dir: string, home: string) {
  for (const key of ["host", "user"]) {
    await outputOf(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", `${dir}/${key}`]);
  }
  const port = freePorts(2);
  await Deno.writeTextFile(`${dir}/known_hosts`, `lab ${await Deno.readTextFile(`${dir}/host.pub`)}`);
  await Deno.writeTextFile(
    `${dir}/sshd_config`,
    `ListenAddress 127.0.0.1:${port}
    HostKey ${dir}/host
    AuthorizedKeysFile ${dir}/user.pub
    AuthenticationMethods publickey
    PidFile none
    AcceptEnv LIMIT
    ForceCommand printf 'A banner with no line break'; ulimit -v \${LIMIT:-unlimited}; eval "$SSH_ORIGINAL_COMMAND"
    StrictModes no
    SetEnv "XDG_CACHE_HOME=${home}" DENO_DIR=${dir}/lab-cache\n`,
  );
  await Deno.writeTextFile(
    `${dir}/ssh_config`,
    `Host down
      Port ${port + 1}
    Host forwarding
      LocalForward 127.0.0.1:${port} 127.0.0.1:${port + 1}
      RemoteForward 127.0.0.1:${port} 127.0.0.1:${port + 1}
      DynamicForward 127.0.0.1:${port}
      ControlMaster auto
      ControlPersist 600
      ControlPath ${dir}/shared
    Host interactive
      RemoteCommand exec sh
      RequestTTY force
      ClearAllForwardings yes
      PermitLocalCommand yes
      LocalCommand head -c 1
    Host background
      ForkAfterAuthentication yes
      SessionType none
      StdinNull yes
      LogLevel DEBUG3
    Host limited
      SetEnv LIMIT=4000000
    Host *
      HostName 127.0.0.1
      Port ${port}
      HostKeyAlias lab
      IdentityFile ${dir}/user
      IdentitiesOnly yes
      UserKnownHostsFile ${dir}/known_hosts\n`,
  );
  // Run by root, sshd wants the empty folder that its service would have made.
  if (Deno.uid() === 0) await Deno.mkdir("/run/sshd", { recursive: true });
  const args = ["-D", "-e", "-f", `${dir}/sshd_config`];
  const sshd = new Running(
    new Deno.Command(findProgram("sshd")!, { args, stdout: "piped", stderr: "piped" }),
  );
  await sshd.says(/Server listening/);
  return sshd;
}

Deno.test("campaigns run over ssh", { ignore: lacks("sshd") }, (t) =>
  withTempDir(async (temp) => {
    const home = `${temp}/lab's $HOME`;
    await using _sshd = await startSshd(temp, home);
    const start = async (dir: string, seeds: number, hosts: string) => {
      const flags = ["--dir", dir, "--port", "0", "--workers", "0", "--ssh-config", `${temp}/ssh_config`];
      return startHarrier(["sweep", await writeSteadyCampaign(temp, seeds), ...flags, "--ssh", hosts]);
    };
    const remoteProcesses = () => processesWith(`${temp}/lab`);
    const workers = async () =>
      (await remoteProcesses()).filter(({ command }) => /^ *\d+ \S+ \$HOME\S+deno run/.test(command));
    const noWorkerIsLeft = () =>
      eventually("the workers to end", async () => (await remoteProcesses()).length === 0);

    await t.step("one completes on hosts that have nothing installed, though a tunnel breaks", async () => {
      const dir = `${temp}/complete`;
      await using sweep = await start(dir, 100, "a:1,down");
      await sweep.until("a result", async () => (await storedRuns(dir)).length > 0);
      const [worker] = await workers();
      const [tunnel] = await processesWith(`${temp}/ssh_config`).then((all) =>
        all.filter(({ command }) => command.includes(" -R "))
      );
      const token = (await Deno.readTextFile(`${dir}/token`)).trim();
      assert.deepEqual(await processesWith(token), []);
      Deno.kill(tunnel.pid, "SIGKILL");
      assert.match(worker.command, /--threads[ =]1/);
      await eventually("the worker to end", async () =>
        (await workers()).every(({ pid }) => pid !== worker.pid));

      await sweep.exitsWith(0);
      await assertSteadyCampaignDone(dir, 100);
      assert.match(sweep.output, /ssh a: .*reconnecting/);
      assert.match(sweep.output, /ssh down: .*Connection refused/);
      assert.ok(!sweep.output.includes(token));
      await noWorkerIsLeft();
    });

    for (const signal of ["SIGINT", "SIGKILL"] as const) {
      await t.step(`workers end when the coordinator gets ${signal}`, async () => {
        await using sweep = await start(`${temp}/${signal}`, 1000, "a:1,b:1");
        await sweep.until("two workers", async () =>
          (await workers()).length === 2);
        sweep.signal(signal);
        await sweep.ended;
        await noWorkerIsLeft();
      });
    }

    await t.step("hosts work whatever their configuration does for a person who logs in", async () => {
      const dir = `${temp}/configured`;
      await using sweep = await start(dir, 5000, "forwarding:1,interactive:1,background:1");
      await sweep.until("a result from each", async () =>
        new Set((await storedRuns(dir)).map(({ worker }) =>
          worker
        )).size === 3);
      sweep.signal("SIGINT");
      await sweep.exitsWith(130);
      assert.doesNotMatch(sweep.output, /^ssh \w+: (?!worker )/m);
      await noWorkerIsLeft();
    });

    await t.step("the sweep fails when no host answers or can start Deno, and says why", async () => {
      await using sweep = await start(`${temp}/unanswered`, 5, "down,limited");
      await sweep.exitsWith(1);
      assert.match(sweep.output, /ssh down: giving up/);
      assert.match(sweep.output, /ssh limited: harrier: ulimit -v is 4000000 kB[^]*ssh limited: giving up/);
    });
  }));
