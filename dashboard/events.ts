import type { SSEStreamingApi } from "../libraries/hono.ts";
import { pause } from "../coordinator/repeat.ts";
import type { CampaignView } from "../coordinator/store/view.ts";
import type { Status } from "./browser/page_types.ts";
import { buildScreen, isOverview } from "./pages/mod.ts";
import { campaignName } from "./wording.ts";

const TICK_SECONDS = 1;
/** After building a page, a stream rests this many times as long, so a costly page updates less often. */
const REST_FACTOR = 9;
const LONGEST_REST_MS = 10_000;

function status(view: CampaignView): Status {
  const { state, done, total } = view.progress();
  return { campaign: campaignName(view), state, done, total };
}

/**
 * Sends a page, and again whenever it changes, until the reader leaves. The stream polls the view, so storing
 * a result never waits for a reader, and a slow reader just skips versions.
 */
export async function streamPage(
  stream: SSEStreamingApi,
  view: CampaignView,
  query: URLSearchParams,
): Promise<void> {
  const left = new AbortController();
  stream.onAbort(() => left.abort());
  let [builtVersion, sent, restUntil] = [NaN, "", 0];
  while (!left.signal.aborted) {
    const now = status(view);
    await stream.writeSSE({ event: "status", data: JSON.stringify(now) });
    const started = performance.now();
    const rested = started >= restUntil || now.state === "finished";
    if (rested && (view.version() !== builtVersion || isOverview(query))) {
      builtVersion = view.version();
      const data = JSON.stringify(await buildScreen(view, query));
      restUntil = started + Math.min(LONGEST_REST_MS, (performance.now() - started) * (1 + REST_FACTOR));
      if (data !== sent) await stream.writeSSE({ event: "screen", data });
      sent = data;
    }
    await pause(TICK_SECONDS, left.signal);
  }
}
