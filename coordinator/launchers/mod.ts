// Starts workers on other machines. Slurm or the user picks the machines; nothing here schedules.
import type { Campaign } from "../../experiments/records.ts";
import type { Address, Launched, Site } from "./launcher.ts";
import { launchOnSlurm } from "./slurm.ts";
import { prepareBatch, type SlurmPlan } from "./slurm_script.ts";
import { checkRequestedTime, longestTask } from "./slurm_time.ts";
import { describeSsh, launchOverSsh } from "./ssh.ts";
import type { SshPlan } from "./ssh_commands.ts";

export type { Address, Launched, Site };

export interface LaunchPlan {
  slurm?: SlurmPlan;
  ssh?: SshPlan;
  dryRun: boolean;
}

/** Notes in the plan how long the campaign's tasks are, and refuses jobs too short for them. Gives warnings. */
export function fitLaunch(plan: LaunchPlan | undefined, campaign: Campaign): string[] {
  if (!plan?.slurm) return [];
  plan.slurm.taskSeconds = longestTask(campaign);
  return checkRequestedTime(plan.slurm.options, plan.slurm.taskSeconds);
}

/** The batch script and the ssh commands that `launch` would use. Writes and starts nothing. */
export function describeLaunch(plan: LaunchPlan, address: Address): string {
  return [
    plan.slurm && prepareBatch(plan.slurm, address).script.trimEnd(),
    plan.ssh && describeSsh(plan.ssh, address),
  ].filter(Boolean).join("\n\n");
}

export async function launch(plan: LaunchPlan, site: Site): Promise<Launched> {
  const parts: Launched[] = [];
  const stop = async (): Promise<void> => {
    await Promise.all(parts.map((part) => part.stop()));
  };
  try {
    if (plan.ssh) parts.push(await launchOverSsh(plan.ssh, site));
    if (plan.slurm) parts.push(await launchOnSlurm(plan.slurm, site));
  } catch (error) {
    // A launch that was cut short is no failure: the caller is stopping too.
    if (!site.stop?.aborted) {
      await stop();
      throw error;
    }
  }
  return {
    status: () => parts.map((part) => part.status()).join("; "),
    exhausted: Promise.all(parts.map(({ exhausted }) => exhausted)).then(() => {}),
    stop,
  };
}
