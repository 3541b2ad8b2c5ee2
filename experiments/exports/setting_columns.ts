import { SETTING_NAMES, type SettingName, type SettingValue } from "../../planner/settings.ts";
import type { Cell } from "../records.ts";
import { plannerName, settingValue } from "../statistics/mod.ts";

export const SETTING_COLUMNS: SettingName[] = SETTING_NAMES.filter((name) => name !== "seed");

/** A cell's value for each column: undefined where its planner ignores the setting, null for no limit. */
export function settingFields(cell: Cell): (SettingValue | undefined)[] {
  return SETTING_COLUMNS.map((name) => {
    if (name === "algorithm") return plannerName(cell);
    const value = settingValue(cell, name);
    return name === "delta" && value === null ? "auto" : value;
  });
}
