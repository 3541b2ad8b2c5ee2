import {
  SETTING_NAMES,
  type SettingName,
  SETTINGS,
  type SettingValue,
} from "../../planner/model/settings.ts";
import { parseAlgorithm } from "../../planner/model/algorithm.ts";
import type { Cell } from "../records.ts";

/** A setting's value in a cell, default included; undefined when the cell's planner does not read it. */
export function settingValue(cell: Cell, name: SettingName): SettingValue | undefined {
  if (cell.external) return name === "algorithm" || name === "timeLimit" ? cell.settings[name] : undefined;
  const { usedBy, default: fallback } = SETTINGS[name];
  if (name === "seed" || (usedBy && !usedBy(parseAlgorithm(cell.settings.algorithm)))) return undefined;
  return cell.settings[name] ?? fallback;
}

/** The planner's name, with its library when it is not ours. */
export function plannerName({ settings, external }: Cell): string {
  return external ? `${external.library} ${settings.algorithm}` : settings.algorithm;
}

/**
 * Short labels that tell these cells apart: the planner, its delta and p_r, and whatever else differs among
 * them. Defaults go unsaid.
 */
export function labelCells(cells: readonly Cell[], omit?: SettingName): string[] {
  const ours = cells.filter((cell) => !cell.external);
  const shown = SETTING_NAMES.filter((name) => {
    if (name === "algorithm" || name === omit) return false;
    if (name === "delta" || name === "moveProbability") return true;
    return ours.some((cell) => cell.settings[name] !== ours[0].settings[name]);
  });
  const namesakes = Map.groupBy(cells.filter((cell) => cell.external), plannerName);
  return cells.map((cell) => {
    const pairs = cell.external
      ? distinctParameters(cell, namesakes.get(plannerName(cell))!)
      : shown.map((name) => [name === "moveProbability" ? "p_r" : name, cell.settings[name]]);
    const words = pairs.filter(([, value]) => value !== undefined).map((pair) => pair.join("="));
    return [plannerName(cell), ...words].join(" ");
  });
}

function distinctParameters(cell: Cell, namesakes: Cell[]): [string, unknown][] {
  const parameters = ({ external, settings }: Cell): Record<string, unknown> => ({
    ...external?.parameters,
    timeLimit: settings.timeLimit,
  });
  const others = namesakes.map(parameters);
  return Object.entries(parameters(cell)).filter(([key, value]) =>
    others.some((other) => other[key] !== value)
  );
}
