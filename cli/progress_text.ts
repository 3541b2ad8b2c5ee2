import type { CampaignProgress } from "../coordinator/store/view.ts";
import { formatCount, formatDuration, plural } from "../experiments/statistics/format.ts";

/** A campaign's progress on one line. */
export function progressText(progress: CampaignProgress): string {
  const { state, done, total, laterTasks, failed, leased, resultsPerSecond: rate, etaSeconds } = progress;
  const percent = Math.floor(100 * done / (total + laterTasks || 1));
  const parts = [`${formatCount(done)} of ${plural(total, "task")} (${percent}%)`];
  if (laterTasks > 0) parts.push(`up to ${formatCount(laterTasks)} more`);
  if (failed > 0) parts.push(`${failed} failed`);
  if (state === "running") {
    parts.push(`${leased} leased`, `${rate.toFixed(rate < 1 ? 2 : rate < 100 ? 1 : 0)}/s`);
    if (progress.workers.length === 0) parts.push("waiting for a worker");
    else if (progress.awaitingPermission) {
      parts.push(`${formatCount(progress.awaitingPermission)} waiting for a worker with --allow-planners`);
    } else parts.push(`ETA ${etaSeconds === null ? "unknown" : formatDuration(etaSeconds)}`);
  }
  return parts.join(", ");
}
