import { ROOT } from "../support/cli.ts";
import { findProgram } from "../support/needs.ts";
import { freePorts, outputOf } from "../support/processes.ts";

const SLURM_LOCAL = `${ROOT}tests/support/slurm-local.sh`;

/** A one-node Slurm on loopback, with four CPUs to give out. `settings` are more lines of slurm.conf. */
export async function startSlurm(dir: string, settings = "") {
  const start = { SLURM_LOCAL_PORT: String(freePorts(2)), SLURM_LOCAL_CPUS: "4", SLURM_LOCAL_CONF: settings };
  await outputOf(["bash", SLURM_LOCAL, "start", `${dir}/slurm`], { env: start });
  const env = { SLURM_CONF: `${dir}/slurm/slurm.conf` };
  const run = async (...command: string[]) => (await outputOf(command, { env, cwd: dir })).trim();
  return {
    env,
    run,
    queue: async (...filter: string[]) =>
      (await run("squeue", "-hr", "-o", "%i", ...filter)).split("\n").filter(Boolean).sort(),
    /** An environment in which sh scripts stand for some commands. They have `$real`, and a folder `$here`. */
    async wrapping(scripts: Record<string, string>) {
      const here = await Deno.makeTempDir({ dir });
      for (const [name, script] of Object.entries(scripts)) {
        const text = `#!/bin/sh\nreal=${findProgram(name)} here=${here}\n${script}\n`;
        await Deno.writeTextFile(`${here}/${name}`, text, { mode: 0o755 });
      }
      return { ...env, PATH: `${here}:${Deno.env.get("PATH")}`, WRAPPERS: here };
    },
    [Symbol.asyncDispose]: () => outputOf(["bash", SLURM_LOCAL, "stop", `${dir}/slurm`]),
  };
}

/** For `wrapping`: squeue with its exit status in the form of either release, whichever is installed. */
export const SQUEUE_OF = {
  "22.05": String.raw`$real "$@" | awk -F'|' -v OFS='|' \
    'NF > 4 && split($3, n, ":") == 2 { $3 = n[1] * 256 + n[2] } { print }'`,
  "23.02": String.raw`$real "$@" | awk -F'|' -v OFS='|' \
    'NF > 4 && $3 ~ /^[0-9]+$/ { $3 = int($3 / 256) ":" $3 % 128 } { print }'`,
};
