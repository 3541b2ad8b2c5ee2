import { SETTING_NAMES } from "../../planner/model/settings.ts";
import type { Cell } from "../records.ts";
import { isSetting, type Knob, knobName } from "./knobs.ts";

/** An outside planner with no more parameters than this has them all in its label, so tuned values show. */
const FEW_PARAMETERS = 3;

type Pair = [name: string, value: unknown];

/** The planner's name, with its library when it came from a log. */
export function plannerName({ settings, external }: Cell): string {
  return external ? `${external.library} ${settings.algorithm}` : settings.algorithm;
}

/**
 * Short labels that tell these cells apart: the planner, its delta and p_r or its few parameters, and whatever
 * else differs among them. Defaults go unsaid.
 */
export function labelCells(cells: readonly Cell[], omit?: Knob): string[] {
  const run = cells.filter((cell) => !cell.external);
  const shown = SETTING_NAMES.filter((name) => {
    if (name === "algorithm" || name === omit) return false;
    if (name === "delta" || name === "moveProbability") return true;
    return run.some((cell) => cell.settings[name] !== run[0].settings[name]);
  });
  const omitted = omit && !isSetting(omit) ? knobName(omit) : undefined;
  const namesakes = Map.groupBy(cells, plannerName);
  return cells.map((cell) => {
    const same = namesakes.get(plannerName(cell))!;
    const pairs = cell.external ? differing(cell, same, importedParameters) : [
      ...outsideParameters(cell, same).filter(([name]) => name !== omitted),
      ...shown.map((name): Pair => [name === "moveProbability" ? "p_r" : name, cell.settings[name]]),
    ];
    const words = pairs.filter(([, value]) => value !== undefined).map((pair) => pair.join("="));
    const edited = cell.outside && same.some(({ outside }) => outside?.hash !== cell.outside!.hash);
    return [plannerName(cell) + (edited ? `@${cell.outside!.hash.slice(0, 8)}` : ""), ...words].join(" ");
  });
}

function importedParameters({ external, settings }: Cell): Record<string, unknown> {
  return { ...external?.parameters, timeLimit: settings.timeLimit };
}

function outsideParameters(cell: Cell, namesakes: Cell[]): Pair[] {
  const all = Object.entries(cell.outside?.parameters ?? {});
  if (all.length <= FEW_PARAMETERS) return all;
  return differing(cell, namesakes, ({ outside }) => outside?.parameters ?? {});
}

function differing(cell: Cell, namesakes: Cell[], read: (cell: Cell) => Record<string, unknown>): Pair[] {
  const others = namesakes.map(read);
  return Object.entries(read(cell)).filter(([key, value]) => others.some((other) => other[key] !== value));
}
