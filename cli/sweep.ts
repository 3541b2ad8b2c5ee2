import type { Command } from "../libraries/commander.ts";
import { hostname } from "node:os";
import { join, resolve } from "node:path";
import {
  type Coordinator,
  type CoordinatorOptions,
  LEASE_SECONDS,
  preferredPort,
  startCoordinator,
} from "../coordinator/coordinator.ts";
import { chooseFolder, noteOrigin } from "../coordinator/campaign_folder.ts";
import { describeLaunch, fitLaunch, type LaunchPlan } from "../coordinator/launchers/mod.ts";
import { shellWord } from "../files/shell.ts";
import { MAX_THREADS } from "../coordinator/protocol/mod.ts";
import { repeat } from "../coordinator/repeat.ts";
import { isLoopback } from "../coordinator/http/access.ts";
import { LOOPBACK, serverUrl } from "../coordinator/http/server.ts";
import { SNAPSHOT_SECONDS } from "../coordinator/store/location.ts";
import { READ_TOKEN_FILE, WORKER_TOKEN_FILE } from "../coordinator/http/tokens.ts";
import { startWorkforce } from "../coordinator/launchers/workforce.ts";
import { createDashboard } from "../dashboard/app.ts";
import { loadCampaign } from "../experiments/campaigns/load.ts";
import { describeSize } from "../experiments/campaigns/size.ts";
import { summaryTable } from "../experiments/exports/text_table.ts";
import { plural } from "../experiments/statistics/format.ts";
import { failureLines, mishapLines } from "./failure_text.ts";
import { addLaunchFlags, type LaunchOptions, readLaunchPlan } from "./launch_flags.ts";
import { seconds, wholeNumber } from "./number_flags.ts";
import { ProgressLine } from "./progress_line.ts";
import { progressText } from "./progress_text.ts";
import { addServerFlags } from "./server_flags.ts";
import { aborted, stopSignal } from "./stop_signal.ts";

type Flags = Partial<CoordinatorOptions> & LaunchOptions & { workers?: number; keepOpen?: boolean };
type Options = Flags & { dir: string; workers: number; allowPlanners: boolean };

const EXIT_INTERRUPTED = 130;

export function define(command: Command): void {
  command
    .argument("[CAMPAIGN]", "a campaign file or a built-in campaign's name", "demo")
    .option("--dir <DIR>", "the folder that stores the campaign (default: runs/NAME)")
    .option(
      "--workers <N>",
      "planning threads on this machine (default: all cores; with --slurm, none)",
      wholeNumber("--workers", 0, MAX_THREADS),
    )
    .option("--keep-open", "leave the dashboard up when the campaign ends")
    .option("--retry-failed", "run again the tasks that are recorded as errors")
    .option("--rerun-stale", "run again what an older planner revision computed; the old runs are kept")
    .option(
      "--lease-seconds <S>",
      `the silence after which a worker's tasks go to others (default: ${LEASE_SECONDS})`,
      seconds("--lease-seconds", 0.1, 86_400),
    )
    .option("--local-store <DIR>", "keep the live store under this local folder, and snapshots in --dir")
    .option(
      "--snapshot-seconds <S>",
      `the time between a local store's snapshots (default: ${SNAPSHOT_SECONDS})`,
      seconds("--snapshot-seconds", 0.1, 86_400),
    );
  addServerFlags(command);
  addLaunchFlags(command);
  command.action(sweep);
}

async function sweep(source: string, flags: Flags): Promise<void> {
  const plan = readLaunchPlan(flags);
  const campaign = await loadCampaign(source);
  const { dir, notice } = await chooseFolder(campaign, flags.dir);
  const options: Options = {
    ...flags,
    dir,
    // Whoever sweeps a file that names planners means them to run.
    allowPlanners: Boolean(campaign.planners?.size),
    // With Slurm this is a login node: others must reach it, and it is not for computing.
    host: flags.host ?? (plan?.slurm ? hostname() : undefined),
    workers: flags.workers ?? (plan?.slurm ? 0 : navigator.hardwareConcurrency),
  };
  const output = new ProgressLine();
  const { log } = output;
  for (const line of [`${campaign.name}: ${describeSize(campaign)}`, ...campaign.notices]) log(line);
  if (notice) log(notice);
  for (const warning of fitLaunch(plan, campaign)) log(warning);
  if (plan?.dryRun) return console.log(await dryRun(plan, options));
  if (options.allowPlanners) {
    await (await import("../outside/check.ts")).checkPlanners(campaign, options.workers > 0, log);
  }

  const stop = stopSignal();
  await using coordinator = await startCoordinator(campaign, { ...options, log, dashboard: createDashboard });
  const { view } = coordinator;
  await noteOrigin(dir, campaign);
  for (const line of introduction(coordinator, options)) log(line);
  if (view.progress().state !== "finished" && !stop.aborted) {
    await run(coordinator, plan, options, output, stop).finally(() => output.clear());
  }
  const progress = view.progress();
  log(progressText(progress.state === "running" ? { ...progress, state: "stored" } : progress));
  if (progress.state !== "finished") {
    log(`${stop.aborted ? "Stopped" : "No worker is left"}. The same command resumes the campaign.`);
    Deno.exitCode = stop.aborted ? EXIT_INTERRUPTED : 1;
    return;
  }
  console.log(summaryTable(view).trimEnd());
  for (const line of [...mishapLines(view), ...failureLines(view)]) log(line);
  if (progress.failed > 0) Deno.exitCode = 1;
  if (!options.keepOpen) return;
  log(`The dashboard stays at ${coordinator.url} until Ctrl-C.`);
  await aborted(stop);
}

/** Runs workers and shows progress until the campaign ends, a stop is asked for, or no worker is left. */
async function run(
  coordinator: Coordinator,
  plan: LaunchPlan | undefined,
  { dir, workers: threads, tlsCert: certFile, caFile, allowPlanners }: Options,
  output: ProgressLine,
  stop: AbortSignal,
): Promise<void> {
  const site = { ...coordinator, dir: resolve(dir), certFile, caFile, allowPlanners, stop, log: output.log };
  await using workforce = await startWorkforce(site, threads, plan);
  const deserted = Promise.withResolvers<void>();
  let storeError: string | null = null;
  await using _display = repeat(() => 250, () => {
    const progress = coordinator.view.progress();
    if (progress.storeError !== storeError) {
      storeError = progress.storeError;
      const waits = storeError?.includes("cannot store") ? " Workers hold theirs until there is room." : "";
      output.log(storeError ? `${storeError}.${waits}` : "Storing results again.");
    }
    output.show([progressText(progress), workforce.status()].filter(Boolean).join("; "));
    if (workforce.exhausted() && coordinator.liveWorkers() === 0) deserted.resolve();
  });
  await Promise.race([coordinator.finished, aborted(stop), deserted.promise]);
}

function introduction({ url, view }: Coordinator, options: Options): string[] {
  const { dir, host = LOOPBACK, workers, allowPlanners } = options;
  const flags = `--token-file ${shellWord(join(dir, WORKER_TOKEN_FILE))}${
    allowPlanners ? " --allow-planners" : ""
  }`;
  const { done } = view.progress();
  return [
    done > 0 ? `Resuming ${dir}, which has ${plural(done, "result")}.` : `Results go to ${dir}.`,
    `Dashboard: ${url}${isLoopback(host) ? "" : ` (sign in with ${join(dir, READ_TOKEN_FILE)})`}`,
    ...workers === 0 ? [`Workers join with: harrier worker ${url} ${flags}`] : [],
  ];
}

async function dryRun(plan: LaunchPlan, options: Options): Promise<string> {
  const dir = resolve(options.dir);
  const port = options.port || await preferredPort(dir);
  return describeLaunch(plan, {
    dir,
    url: serverUrl(options, port),
    localUrl: serverUrl({}, port),
    tokenFile: join(dir, WORKER_TOKEN_FILE),
    allowPlanners: options.allowPlanners,
    certFile: options.tlsCert && resolve(options.tlsCert),
  });
}
