import { join } from "node:path";
import { buildKit, kitName } from "./kit.ts";
import { type Address, countStates, type Launched, type Site } from "./launcher.ts";
import { shellCommand } from "../../files/shell.ts";
import { installCommand, type SshHost, type SshPlan, type SshTarget, workerSession } from "./ssh_commands.ts";
import { assumedSshOptions, readSshOptions, type SshOptions } from "./ssh_options.ts";
import { SshLink } from "./ssh_link.ts";

function targets(plan: SshPlan, optionsOf: (host: SshHost) => SshOptions): SshTarget[] {
  return plan.hosts.map((host) => ({ ...host, ...optionsOf(host), patience: plan.patience }));
}

export function describeSsh(plan: SshPlan, address: Address): string {
  const kit = kitName();
  const installation = { root: "/KIT", deno: "/KIT/deno" };
  const hosts = targets(plan, ({ destination }) => {
    try {
      return readSshOptions(destination, plan.configFile);
    } catch {
      return assumedSshOptions(plan.configFile);
    }
  });
  return hosts.flatMap((host) => {
    const { command, openTunnel } = workerSession(host, installation, address, "/SOCKET");
    return [
      `# ${host.destination}: copy the kit if it is not there, then run a worker from it (/KIT below).`,
      ...[installCommand(host, kit), command, openTunnel].flatMap((each) => each ? shellCommand(each) : []),
    ];
  }).join("\n");
}

export async function launchOverSsh(plan: SshPlan, site: Site): Promise<Launched> {
  // A missing ssh or a broken configuration file is one error now, not one for each host later.
  const hosts = targets(plan, ({ destination }) => readSshOptions(destination, plan.configFile));
  const folder = join(site.dir, "ssh-kit");
  const kit = join(folder, kitName());
  await buildKit(kit);
  const stopping = new AbortController();
  const links = hosts.map((host) => new SshLink(host, kit, site, stopping.signal));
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
