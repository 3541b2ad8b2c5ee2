import type { Comparison } from "./comparison.ts";
import type { Estimate, Spread } from "./estimates.ts";
import type { Contender } from "./groups.ts";

export const ABSENT = "–";

/** To a number of significant digits, with trailing zeros, and never fewer than the whole part has. */
export function formatNumber(value: number | null | undefined, digits = 3): string {
  if (value === null || value === undefined) return ABSENT;
  if (value === Infinity) return "∞";
  if (value === 0) return "0";
  const rounded = value.toPrecision(digits);
  return rounded.includes("e+") ? value.toFixed(0) : rounded;
}

export function formatEstimate(estimate: Estimate | null, scale = 1): string {
  if (!estimate) return ABSENT;
  const [value, low, high] = [estimate.value, estimate.low, estimate.high].map((each) => each * scale);
  if (low === Infinity || high === 0 || (low === 0 && high === Infinity)) return formatNumber(value);
  return `${formatNumber(value)} [${formatNumber(low)}, ${formatNumber(high)}]`;
}

export function formatSpread(spread: Spread | null, scale = 1): string {
  if (!spread) return ABSENT;
  return formatNumber(spread.mean * scale) +
    (spread.sd === null ? "" : ` ± ${formatNumber(spread.sd * scale, 2)}`);
}

/** Only none is 0% and only all is 100%. */
export function formatPercent(share: number): string {
  const percent = share === 0 || share === 1
    ? 100 * share
    : Math.min(99, Math.max(1, Math.round(100 * share)));
  return `${percent}%`;
}

export function formatP(p: number): string {
  return p < 0.001 ? "<0.001" : p.toFixed(3);
}

export function formatSpeedUp({ speedUp, atLeast }: Pick<Comparison, "speedUp" | "atLeast">): string {
  return atLeast ? `>${formatEstimate(atLeast)}` : formatEstimate(speedUp);
}

export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** In its two largest units. */
export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  const [days, hours, minutes] = [whole / 86_400, whole / 3600 % 24, whole / 60 % 60].map(Math.floor);
  if (days > 0) return `${days} d ${hours} h`;
  if (hours > 0) return `${hours} h ${minutes} min`;
  return minutes > 0 ? `${minutes} min ${whole % 60} s` : `${whole} s`;
}

/** Text from a file or a worker, without the characters that would steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

/** The first few names, and how many more there are. */
export function listSome(names: readonly string[], most = 4): string {
  const rest = names.length - most;
  return names.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

export interface TimeUnit {
  name: "ms" | "s";
  perSecond: number;
}

/** One unit for times that are shown together: the one in which the extremes need fewer zeros. */
export function timeUnitFor(seconds: readonly number[]): TimeUnit {
  const finite = seconds.filter((value) => value > 0 && value < Infinity);
  const least = finite.reduce((a, b) => Math.min(a, b), Infinity);
  const most = finite.reduce((a, b) => Math.max(a, b), 0);
  return least < 0.1 && least * most < 1 ? { name: "ms", perSecond: 1000 } : { name: "s", perSecond: 1 };
}

/** The unit for a table of these contenders' times. */
export function timeUnitOf(contenders: readonly Contender[]): TimeUnit {
  return timeUnitFor(
    contenders.flatMap((
      { sample: { summary } },
    ) => [summary.medianSeconds.value, summary.solvedSeconds?.mean ?? 0]),
  );
}
