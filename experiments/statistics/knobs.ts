import {
  SETTING_NAMES,
  type SettingName,
  SETTINGS,
  type SettingValue,
} from "../../planner/model/settings.ts";
import { parseAlgorithm } from "../../planner/planners/mod.ts";
import { outsideSettings } from "../campaigns/ids.ts";
import type { Cell } from "../records.ts";
import { reads } from "../../planner/planners/planner.ts";

/** Something that a campaign can vary in a planner: a setting, or a parameter of an outside planner. */
export type Knob = SettingName | `parameter.${string}`;

const PARAMETER = "parameter.";
const READ_BY_IMPORTED: SettingName[] = ["algorithm", "timeLimit"];

export function isSetting(knob: Knob): knob is SettingName {
  return !knob.startsWith(PARAMETER);
}

/** As the campaign file spells it. */
export function knobName(knob: Knob): string {
  return isSetting(knob) ? knob : knob.slice(PARAMETER.length);
}

/** A setting's value in a cell, default included; undefined when the cell's planner does not read it. */
export function settingValue(cell: Cell, name: SettingName): SettingValue | undefined {
  if (cell.external) return READ_BY_IMPORTED.includes(name) ? cell.settings[name] : undefined;
  const { default: fallback } = SETTINGS[name];
  if (cell.outside) {
    return cell.settings[name] ?? (outsideSettings(cell.outside.kind).includes(name) ? fallback : undefined);
  }
  if (name === "seed" || !reads(parseAlgorithm(cell.settings.algorithm), name)) return undefined;
  return cell.settings[name] ?? fallback;
}

export function knobValue(cell: Cell, knob: Knob): SettingValue | undefined {
  if (isSetting(knob)) return settingValue(cell, knob);
  const [parameters = {}, name] = [cell.outside?.parameters, knobName(knob)];
  return Object.hasOwn(parameters, name) ? parameters[name] : undefined;
}

/** The knobs that any of these cells sets: settings in their usual order, then parameters. */
export function knobsOf(cells: readonly Cell[]): Knob[] {
  const given = new Set(cells.flatMap((cell) => Object.keys(cell.settings)));
  const parameters = new Set(cells.flatMap((cell) => Object.keys(cell.outside?.parameters ?? {})));
  return [
    ...SETTING_NAMES.filter((name) => name !== "algorithm" && given.has(name)),
    ...[...parameters].map((name): Knob => `${PARAMETER}${name}`),
  ];
}

/** Equal for cells of the same planner that agree on every knob but `except`, whatever their models. */
export function configurationKey({ settings, outside, external }: Cell, except?: Knob): string {
  const parameters = Object.entries(outside?.parameters ?? {}).map((
    [name, value],
  ) => [PARAMETER + name, value]);
  const knobs = [...Object.entries(settings), ...parameters].filter(([knob]) => knob !== except);
  return JSON.stringify([knobs.sort(), outside?.hash, external]);
}
