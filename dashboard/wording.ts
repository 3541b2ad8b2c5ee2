import { type SettingName, settingText, type SettingValue } from "../planner/model/settings.ts";
import { isBuiltIn, type ModelInfo } from "../experiments/records.ts";
import {
  ABSENT,
  type Contender,
  COST_TITLES,
  COSTS,
  type Estimate,
  formatCount,
  formatEstimate,
  formatNumber,
  formatPercent,
  formatSpread,
  isSetting,
  type Knob,
  knobName,
  MISHAPS,
  plural,
} from "../experiments/statistics/mod.ts";

const SYMBOLS: Partial<Record<SettingName, string>> = { delta: "δ", moveProbability: "pᵣ", kappa: "κ" };

/** A folder that only `import` has written to has no campaign file to name it. */
export function campaignName({ name }: { name: string }): string {
  return name || "Imported runs";
}

export function describeModel({ problem, family }: ModelInfo): string {
  if (!problem) return family ? "pooled" : "imported";
  return `${plural(problem.robots, "robot")} in ${problem.space}${family?.pooled ? ", pooled" : ""}`;
}

export function knobSymbol(knob: Knob): string {
  return isSetting(knob) ? SYMBOLS[knob] ?? knob : knobName(knob);
}

export function shownValue(knob: Knob, value: SettingValue | undefined): string {
  return value === undefined ? ABSENT : isSetting(knob) ? settingText(knob, value) : String(value);
}

export function shortNumber(value: number): string {
  return value >= 1e5 ? value.toExponential().replace("+", "") : String(value);
}

/** A label in the paper's notation. Any other planner's is its user's text, and is left alone. */
export function shownLabel({ label, cell }: Pick<Contender, "label" | "cell">): string {
  if (!isBuiltIn(cell)) return label;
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
  const { summary } = contender.sample;
  const { solved, runs, successRate, medianSeconds, solvedSeconds, warnings } = summary;
  return [
    shownLabel(contender),
    `Solved ${solved} of ${runs}: ${formatPercent(successRate.value)} ${
      formatInterval(successRate, formatPercent)
    }`,
    ...MISHAPS.filter(({ key }) => summary[key] > 0).map(({ key, title }) => `${title}: ${summary[key]}`),
    `Median time: ${formatEstimate(medianSeconds)} s`,
    ...solvedSeconds ? [`Mean time, solved runs: ${formatSpread(solvedSeconds)} s`] : [],
    ...COSTS.filter((cost) => summary[cost]).map((cost) =>
      `${COST_TITLES[cost]}: ${formatSpread(summary[cost])}`
    ),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}
