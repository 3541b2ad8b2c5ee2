import { CELL_SETTING_NAMES, type SettingName, type SettingValue } from "../../planner/model/settings.ts";
import type { Cell } from "../records.ts";
import { plannerName, settingValue } from "../statistics/mod.ts";

/** The settings that follow `model` in a CSV file. Scripts read these by position, so the list never grows. */
export const LEADING_SETTINGS: readonly SettingName[] = [
  ...["algorithm", "delta", "moveProbability", "kappa", "informed", "neighbors", "quickDepth"] as const,
  ...["rotationWeight", "metric", "coordination", "orthogonal", "chainSteps", "deltaDistribution"] as const,
  ...["randomRotations", "until", "timeLimit", "maxIterations", "memoryLimit"] as const,
  ...["shorten", "shortenAttempts"] as const,
];

/** Every other setting. Their columns come after `stage`. */
export const TRAILING_SETTINGS: readonly SettingName[] = CELL_SETTING_NAMES.filter((name) =>
  !LEADING_SETTINGS.includes(name)
);

/** A cell's value for each column: undefined where its planner ignores the setting, null for no limit. */
export function settingFields(cell: Cell, names: readonly SettingName[]): (SettingValue | undefined)[] {
  return names.map((name) => {
    if (name === "algorithm") return plannerName(cell);
    const value = settingValue(cell, name);
    return name === "delta" && value === null ? "auto" : value;
  });
}
