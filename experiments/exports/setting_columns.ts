import { CELL_SETTING_NAMES, type SettingValue } from "../../planner/model/settings.ts";
import type { Cell } from "../records.ts";
import { plannerName, settingValue } from "../statistics/mod.ts";

/** A cell's value for each column: undefined where its planner ignores the setting, null for no limit. */
export function settingFields(cell: Cell): (SettingValue | undefined)[] {
  return CELL_SETTING_NAMES.map((name) => {
    if (name === "algorithm") return plannerName(cell);
    const value = settingValue(cell, name);
    return name === "delta" && value === null ? "auto" : value;
  });
}
