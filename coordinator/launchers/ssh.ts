import { join } from "node:path";
import { buildKit, kitName } from "./kit.ts";
import { type Address, countStates, type Launched, type Site } from "./launcher.ts";
import { shellCommand } from "../../files/shell.ts";
import { runProgram } from "./programs.ts";
import { installCommand, type SshPlan, tunnelCommand } from "./ssh_commands.ts";
import { SshLink } from "./ssh_link.ts";

export function describeSsh(plan: SshPlan, address: Address): string {
  const kit = kitName();
  const installation = { root: "/KIT", deno: "/KIT/deno" };
  return plan.hosts.flatMap((host) => [
    `# ${host.destination}: copy the kit if it is not there, then run a worker from it (/KIT below).`,
    shellCommand(installCommand(plan, host, kit)),
    shellCommand(tunnelCommand(plan, host, installation, address)),
  ]).join("\n");
}

export async function launchOverSsh(plan: SshPlan, site: Site): Promise<Launched> {
  // A missing ssh or a broken configuration file is one error now, not one for each host later.
  const config = plan.configFile ? ["-F", plan.configFile] : [];
  await runProgram(["ssh", "-G", ...config, "--", plan.hosts[0].destination]);

  const folder = join(site.dir, "ssh-kit");
  const kit = join(folder, kitName());
  await buildKit(kit);
  const stopping = new AbortController();
  const links = plan.hosts.map((host) => new SshLink(plan, host, kit, site, stopping.signal));
  const exhausted = Promise.all(links.map(({ ended }) => ended)).then(() => {});
  return {
    status: () => `ssh: ${countStates(links.map(({ state }) => state).sort())}`,
    exhausted,
    async stop(): Promise<void> {
      stopping.abort();
      await exhausted;
      await Deno.remove(folder, { recursive: true }).catch(() => {});
    },
  };
}
