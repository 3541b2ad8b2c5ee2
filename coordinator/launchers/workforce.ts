import { addressSpaceWarning } from "./address_space.ts";
import { launch, type LaunchPlan, type Site } from "./mod.ts";
import { startLocalWorker } from "./local_worker.ts";

/** The workers that a sweep starts itself. Disposal stops them, and must come before the coordinator's. */
export interface Workforce extends AsyncDisposable {
  /** A few words on the remote ones. */
  status(): string;
  /** True once there were some, and none is left or can come back. */
  exhausted(): boolean;
}

export async function startWorkforce(
  site: Site,
  localThreads: number,
  plan?: LaunchPlan,
): Promise<Workforce> {
  const remote = plan && await launch(plan, site);
  const warning = localThreads > 0 && await addressSpaceWarning();
  if (warning) site.log(warning);
  const local = localThreads > 0
    ? startLocalWorker(site.localUrl, site.token, localThreads, site.log, site.allowPlanners)
    : undefined;
  let exhausted = false;
  Promise.all([remote?.exhausted, local?.ended]).then(() => exhausted = Boolean(remote ?? local));
  return {
    status: () => remote?.status() ?? "",
    exhausted: () => exhausted,
    async [Symbol.asyncDispose](): Promise<void> {
      await Promise.all([remote?.stop(), local?.stop()]);
    },
  };
}
