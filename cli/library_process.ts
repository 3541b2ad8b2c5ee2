// The other end of library.ts: a request on standard input, and messages on standard output.
import { resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { chooseFolder, noteOrigin } from "../coordinator/campaign_folder.ts";
import { startCoordinator } from "../coordinator/coordinator.ts";
import { startWorkforce } from "../coordinator/launchers/workforce.ts";
import { MAX_THREADS } from "../coordinator/protocol/mod.ts";
import { openCampaign } from "../coordinator/store/open.ts";
import type { CampaignView } from "../coordinator/store/view.ts";
import { loadCampaign, readCampaign } from "../experiments/campaigns/load.ts";
import { instanceName, isStale, type ModelInfo } from "../experiments/records.ts";
import { campaignWarnings, groupCampaign } from "../experiments/statistics/mod.ts";
import { checkPlanners } from "../outside/check.ts";
import { printLine, readLines } from "../outside/lines.ts";
import { InputError } from "../planner/model/input_error.ts";
import { earliestTimes } from "../planner/model/schedule.ts";
import type { Problem } from "../planner/model/problem.ts";
import { checkWhole } from "../problems/generators/options.ts";
import type { CampaignRun, LibraryMessage, LibraryRequest } from "./library_types.ts";
import { stopSignal } from "./stop_signal.ts";

const PROGRESS_MS = 250;

function send(message: LibraryMessage): void {
  try {
    printLine(JSON.stringify(message));
  } catch (error) {
    // The caller has gone, and the end of the input says so.
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

const log = (line: string): void => send({ log: line });

/** Returns the campaign's folder. */
async function run(
  request: NonNullable<LibraryRequest["run"]>,
  given: string | undefined,
  stop: AbortSignal,
): Promise<string> {
  const { campaign: source, workers = navigator.hardwareConcurrency, retryFailed, rerunStale } = request;
  checkWhole("workers", workers, 1, MAX_THREADS);
  const campaign = typeof source === "string" ? await loadCampaign(source) : await readCampaign(source);
  const { dir, notice } = await chooseFolder(campaign, given);
  for (const line of [...campaign.notices, ...notice ? [notice] : []]) log(line);
  await checkPlanners(campaign, true, log);
  await using coordinator = await startCoordinator(campaign, { dir, port: 0, retryFailed, rerunStale, log });
  await noteOrigin(dir, campaign);
  const isOver = (): boolean => {
    const { done, total, laterTasks, state } = coordinator.view.progress();
    send({ progress: { done, total: total + laterTasks } });
    return state === "finished" || stop.aborted;
  };
  if (isOver()) return dir;
  const site = { ...coordinator, dir: resolve(dir), allowPlanners: Boolean(campaign.planners?.size), log };
  await using workforce = await startWorkforce(site, workers);
  do await Promise.race([coordinator.finished, delay(PROGRESS_MS)]); while (
    !isOver() && !workforce.exhausted()
  );
  return dir;
}

async function sendRuns(view: CampaignView, paths = false): Promise<void> {
  const posed = new Map<string, [index: number, Problem]>(), sent = new Set<string>();
  const pose = async ({ hash, family }: ModelInfo, seed: number): Promise<[number, Problem]> => {
    const key = family?.pooled ? `${hash}/${seed}` : hash;
    if (!posed.has(key)) {
      const problem = (await view.problem(hash, seed))!;
      posed.set(key, [posed.size, problem]);
      send({ problem });
    }
    return posed.get(key)!;
  };
  for (const { model, modelLabel, stage, contenders } of groupCampaign(view)) {
    for (const { cell, algorithm, sample } of contenders) {
      const parameters = (cell.outside ?? cell.external)?.parameters ?? {};
      const shared = {
        model: modelLabel,
        family: model.family?.name,
        robots: model.problem?.robots,
        algorithm,
      };
      // A run that served two stages of tuning is listed under the first.
      for (
        const stored of sample.runs.filter(({ seed }) => sent.size < sent.add(`${cell.id}/${seed}`).size)
      ) {
        const run: CampaignRun = {
          ...{
            ...shared,
            instance: instanceName(model, stored.seed),
            settings: cell.settings,
            parameters,
            stage,
          },
          ...{ ...stored, stale: isStale(cell, stored) },
        };
        const motion = paths ? await view.motion(stored) : undefined;
        const [index, problem] = motion ? await pose(model, stored.seed) : [];
        if (motion) {
          Object.assign(run, {
            path: motion.path,
            times: motion.times ?? earliestTimes(problem!, motion.path),
          });
        }
        send({ run, posed: index });
      }
    }
  }
}

const lines = readLines(Deno.stdin.readable), closed = new AbortController();
const request: LibraryRequest = JSON.parse((await lines.next()).value!);
lines.next().finally(() => closed.abort());
try {
  if (typeof (request.dir ?? (request.run && "")) !== "string") {
    throw new InputError("dir: expected a folder's path");
  }
  const dir = request.run
    ? await run(request.run, request.dir, AbortSignal.any([closed.signal, stopSignal()]))
    : request.dir!;
  await using view = await openCampaign(dir);
  await sendRuns(view, request.paths);
  send({
    end: {
      name: view.name,
      dir,
      finished: view.progress().state === "finished",
      warnings: campaignWarnings(groupCampaign(view)),
    },
  });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  send({ refusal: error.message });
}
Deno.exit();
