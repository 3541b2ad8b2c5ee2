import type { Hono } from "../libraries/hono.ts";
import { join, resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { Campaign } from "../experiments/records.ts";
import { Dispatcher } from "./dispatch/dispatcher.ts";
import { repeat } from "./repeat.ts";
import type { ResumeOptions } from "./dispatch/resume.ts";
import { Scheduler } from "./dispatch/scheduler.ts";
import {
  DEFAULT_PORT,
  LOOPBACK,
  readCertificate,
  serve,
  type Server,
  type ServerOptions,
} from "./http/server.ts";
import { readIfPresent, URL_FILE } from "./store/folder.ts";
import type { LocationOptions } from "./store/location.ts";
import { PULSE_MS, writePulse } from "./store/lock.ts";
import { StoreWriter } from "./store/writer.ts";
import { ensureToken, READ_TOKEN_FILE, WORKER_TOKEN_FILE } from "./http/tokens.ts";
import type { CampaignProgress, CampaignView } from "./store/view.ts";
import { workerRoutes } from "./http/worker_routes.ts";
import { writeFileSafely } from "../files/output.ts";

export const LEASE_SECONDS = 30;
const TICK_MS = 100;
// How long after the end a worker, and a browser, may take to learn of it.
const FAREWELL_MS = 5000;
const LAST_LOOK_MS = 2000;

export interface CoordinatorOptions extends ServerOptions, LocationOptions, ResumeOptions {
  dir: string;
  leaseSeconds?: number;
  dashboard?: (view: CampaignView) => Hono;
}

export interface Coordinator extends AsyncDisposable {
  view: CampaignView;
  url: string;
  /** The workers' routes in plain HTTP on loopback, for local workers and tunnels. */
  localUrl: string;
  token: string;
  tokenFile: string;
  /** Resolves when every task has a result. */
  finished: Promise<void>;
  /** The workers that are within their leases. */
  liveWorkers(): number;
}

/** Opens or creates the campaign's store and starts handing out its tasks. */
export async function startCoordinator(
  campaign: Campaign,
  options: CoordinatorOptions,
): Promise<Coordinator> {
  const { dir, leaseSeconds = LEASE_SECONDS, log } = options;
  // A mistake in these flags is found before the folder is made.
  const certificate = await readCertificate(options);
  await using starting = new AsyncDisposableStack();
  const store = starting.use(await StoreWriter.open(dir, options));
  const tokenFile = resolve(dir, WORKER_TOKEN_FILE);
  const token = await ensureToken(tokenFile);
  await ensureToken(join(dir, READ_TOKEN_FILE));
  const scheduler = await Scheduler.start(campaign, store, options);
  const dispatcher = new Dispatcher(store, scheduler, leaseSeconds, log);

  // Working out the ETA visits every cell, so readers share one answer a tick. The end must show at once,
  // since the workers learn of it at once and leave.
  let progress: CampaignProgress | undefined;
  store.liveProgress = () => {
    if (scheduler.finished && progress?.state !== "finished") progress = undefined;
    return progress ??= dispatcher.progress();
  };

  const workers = workerRoutes(dispatcher, store, token, campaign.planners);
  const own = (server: Server): Server => starting.adopt(server, () => server.close());
  const routes = { workers, dashboard: options.dashboard?.(store) };
  const { url, isWatched } = own(
    await serve(routes, { ...options, certificate }, dir, await preferredPort(dir)),
  );
  const localUrl = url.startsWith(`http://${LOOPBACK}:`)
    ? url
    : own(await serve({ workers }, { port: 0 })).url;
  await writeFileSafely(join(dir, URL_FILE), url + "\n");

  const finished = Promise.withResolvers<void>();
  let lastTick = performance.now();
  let lastBusy = lastTick;
  const tick = async (): Promise<void> => {
    const now = performance.now();
    const elapsed = Math.min(now - lastTick, 5 * TICK_MS) / 1000;
    lastTick = now;
    if (store.broken) throw store.broken;
    await dispatcher.tick(elapsed);
    progress = undefined;
    if (scheduler.finished) finished.resolve();
    else lastBusy = now;
  };
  writePulse(dir, store.progress());
  starting.use(repeat(() => PULSE_MS, () => writePulse(dir, store.progress())));
  starting.use(repeat(() => TICK_MS, () => tick().catch(finished.reject)));
  starting.defer(async () => {
    if (!scheduler.finished) return;
    // A worker that is not told of the end would wait for a restart, and a browser would show stale figures.
    const within = (ms: number): boolean => performance.now() - lastBusy < ms;
    while ((dispatcher.leases.workers > 0 && within(FAREWELL_MS)) || (isWatched() && within(LAST_LOOK_MS))) {
      await delay(20);
    }
    await store.removeAbandonedUploads().catch((error) => log?.(error.message));
  });

  const held = starting.move();
  return {
    view: store,
    url,
    localUrl,
    token,
    tokenFile,
    finished: finished.promise,
    liveWorkers: () => dispatcher.leases.workers,
    [Symbol.asyncDispose]: () => held.disposeAsync(),
  };
}

/** The port that the campaign last used, where its workers and browsers will look for it. */
export async function preferredPort(dir: string): Promise<number> {
  return Number(URL.parse(await readIfPresent(join(dir, URL_FILE)) ?? "")?.port) || DEFAULT_PORT;
}
