import { SETTING_NAMES, settingFlag, type Settings } from "../../planner/settings.ts";
import { shellWord } from "../../coordinator/launchers/programs.ts";
import type { Cell, Run } from "../../experiments/records.ts";

/** The longest that `timeLimit` allows: a slower machine must still reach the run's last iteration. */
const NO_TIME_LIMIT = 1e7;

/** The settings that give this run again. One that stopped on time is repeated by its iteration count. */
export function repeatSettings({ settings }: Cell, run: Run): Partial<Settings> {
  // `plan` shortens unless told not to, and a campaign's task does not.
  const same = { shorten: 0, ...settings, seed: run.seed };
  if (run.stop !== "time-limit" || run.iterations === 0) return same;
  return { ...same, maxIterations: run.iterations, timeLimit: NO_TIME_LIMIT };
}

/** A line for a POSIX shell. */
export function repeatCommand(source: string, cell: Cell, run: Run): string {
  const settings = repeatSettings(cell, run);
  const flags = SETTING_NAMES.filter((name) => settings[name] !== undefined && settings[name] !== null)
    .flatMap((name) => [settingFlag(name), String(settings[name])]);
  const problem = source.startsWith("-") ? `./${source}` : source;
  return ["deno", "task", "plan", problem, ...flags].map(shellWord).join(" ");
}
