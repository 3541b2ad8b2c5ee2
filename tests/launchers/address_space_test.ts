import assert from "node:assert/strict";
import { ROOT, withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { Running } from "../support/processes.ts";
import { writeSteadyCampaign } from "../support/stored_runs.ts";

const ignore = Deno.build.os !== "linux";

function startLimited(kilobytes: number, ...command: string[]) {
  const args = ["-c", `ulimit -c 0; ulimit -v ${kilobytes}; exec "$@"`, "sh", ...command];
  return new Running(new Deno.Command("sh", { args, stdout: "piped", stderr: "piped" }));
}

Deno.test(
  "the installed command names a ulimit -v that aborts Deno",
  { ignore: ignore || lacks("npm") },
  async () => {
    await using command = startLimited(4_000_000, "node", `${ROOT}bin/harrier.js`, "--version");
    assert.notEqual(await command.ended, 0);
    assert.match(command.output, /harrier: ulimit -v is 4000000 kB here/);
  },
);

Deno.test(
  "a sweep that starts under a low ulimit -v warns of it",
  { ignore },
  () =>
    withTempDir(async (dir) => {
      const sweep = [
        "sweep",
        await writeSteadyCampaign(dir, 1),
        `--dir=${dir}/run`,
        "--port=0",
        "--workers=1",
      ];
      await using command = startLimited(
        60_000_000,
        Deno.execPath(),
        "run",
        "-A",
        `${ROOT}cli/main.ts`,
        ...sweep,
      );
      await command.exitsWith(0);
      assert.match(command.output, /ulimit -v is 60000000 kB here, so tasks may fail/);
    }),
);
