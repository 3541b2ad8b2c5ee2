import { type SettingName, settingText, type SettingValue } from "../planner/model/settings.ts";
import {
  ABSENT,
  type Contender,
  type Estimate,
  formatCount,
  formatEstimate,
  formatNumber,
  formatPercent,
  formatSpread,
} from "../experiments/statistics/mod.ts";

const SYMBOLS: Partial<Record<SettingName, string>> = { delta: "δ", moveProbability: "pᵣ", kappa: "κ" };

/** A folder that only `import` has written to has no campaign file to name it. */
export function campaignName({ name }: { name: string }): string {
  return name || "Imported runs";
}

export function settingSymbol(name: SettingName): string {
  return SYMBOLS[name] ?? name;
}

export function shownSetting(name: SettingName, value: SettingValue | undefined): string {
  return value === undefined ? ABSENT : settingText(name, value);
}

export function shortNumber(value: number): string {
  return value >= 1e5 ? value.toExponential().replace("+", "") : String(value);
}

/** A label in the paper's notation. An imported planner's is its user's text, and is left alone. */
export function shownLabel({ label, cell }: Pick<Contender, "label" | "cell">): string {
  if (cell.external) return label;
  return label.replace("delta=", "δ=").replace("p_r=", "pᵣ=").replace("kappa=", "κ=")
    .replace(/(?<==)\d+0{5}(?![\d.])/g, (digits) => shortNumber(Number(digits)));
}

/** A count, or a mean of counts, which may be absent. */
export function formatWhole(value: number | null): string {
  return value === null ? ABSENT : formatCount(Math.round(value));
}

/** The interval alone, or nothing when it says no more than the value does. */
export function formatInterval(
  { low, high }: Estimate,
  format: (value: number) => string = formatNumber,
): string {
  if (low === Infinity || high === 0 || (low === 0 && high === Infinity)) return "";
  return `[${format(low)}, ${format(high)}]`;
}

export function describeContender(contender: Contender): string[] {
  const { solved, runs, successRate, medianSeconds, solvedSeconds, length, warnings } =
    contender.sample.summary;
  return [
    shownLabel(contender),
    `Solved ${solved} of ${runs}: ${formatPercent(successRate.value)} ${
      formatInterval(successRate, formatPercent)
    }`,
    `Median time: ${formatEstimate(medianSeconds)} s`,
    ...solvedSeconds ? [`Mean time, solved runs: ${formatSpread(solvedSeconds)} s`] : [],
    ...length ? [`Length: ${formatSpread(length)}`] : [],
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}

/** The first few names, and how many more there are. */
export function listSome(names: string[], most = 4): string {
  const rest = names.length - most;
  return names.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
