import {
  MAX_SECONDS,
  SETTING_NAMES,
  settingFlag,
  SETTINGS,
  type Settings,
} from "../../planner/model/settings.ts";
import { shellWord } from "../../files/shell.ts";
import type { Cell, Run } from "../../experiments/records.ts";

/** A repeat may take this many times as long as the run did, so that a slower machine gets as far. */
const PATIENCE = 100;

/** The settings that give this run again. One that stopped on time is repeated by its iteration count. */
export function repeatSettings({ settings }: Cell, run: Run): Partial<Settings> {
  // `plan` shortens unless told not to, and a campaign's task does not.
  const same = { shorten: 0, ...settings, seed: run.seed };
  if (run.stop === "error" || run.iterations === 0) return same;
  const needed = Math.min(MAX_SECONDS, Math.ceil(PATIENCE * run.seconds));
  return {
    ...same,
    timeLimit: needed > SETTINGS.timeLimit.default ? needed : undefined,
    maxIterations: run.stop === "time-limit" ? run.iterations : settings.maxIterations,
  };
}

/** A line for a POSIX shell. */
export function repeatCommand(source: string, cell: Cell, run: Run): string {
  const settings = repeatSettings(cell, run);
  const flags = SETTING_NAMES.filter((name) => settings[name] !== undefined && settings[name] !== null)
    .flatMap((name) => [settingFlag(name), String(settings[name])]);
  const problem = source.startsWith("-") ? `./${source}` : source;
  return ["deno", "task", "plan", problem, ...flags].map(shellWord).join(" ");
}
