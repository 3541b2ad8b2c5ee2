import type { CampaignProgress } from "../coordinator/view.ts";

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  const [days, hours, minutes] = [whole / 86_400, whole / 3600 % 24, whole / 60 % 60].map(Math.floor);
  if (days > 0) return `${days} d ${hours} h`;
  if (hours > 0) return `${hours} h ${minutes} min`;
  return minutes > 0 ? `${minutes} min ${whole % 60} s` : `${whole} s`;
}

/** A campaign's progress on one line. */
export function progressText(progress: CampaignProgress): string {
  const { state, done, total, laterTasks, failed, leased, resultsPerSecond: rate, etaSeconds } = progress;
  const percent = Math.floor(100 * done / (total + laterTasks || 1));
  const parts = [`${done.toLocaleString("en-US")} of ${counted(total, "task")} (${percent}%)`];
  if (laterTasks > 0) parts.push(`up to ${laterTasks.toLocaleString("en-US")} more`);
  if (failed > 0) parts.push(`${failed} failed`);
  if (state === "running") {
    parts.push(`${leased} leased`, `${rate.toFixed(rate < 1 ? 2 : rate < 100 ? 1 : 0)}/s`);
    if (progress.workers.length === 0) parts.push("waiting for a worker");
    else parts.push(`ETA ${etaSeconds === null ? "unknown" : formatDuration(etaSeconds)}`);
  }
  return parts.join(", ");
}

/** Text from a file or a worker, without the characters that would steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}
