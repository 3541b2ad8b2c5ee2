import {
  MAX_SECONDS,
  SETTING_NAMES,
  settingFlag,
  SETTINGS,
  type Settings,
} from "../../planner/model/settings.ts";
import { shellWord } from "../../files/shell.ts";
import { instanceSource, plannerArguments } from "../../experiments/campaigns/repeat_arguments.ts";
import type { Cell, ModelInfo, Run } from "../../experiments/records.ts";

/** A repeat may take this many times as long as the run did, so that a slower machine gets as far. */
const PATIENCE = 100;

/** The settings that give this run again. One that stopped on time is repeated by its iteration count. */
export function repeatSettings({ settings, outside }: Cell, run: Run): Partial<Settings> {
  // An outside planner is not shortened after, and takes no count of iterations.
  if (outside) return { ...settings, seed: run.seed };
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

/** A line for a POSIX shell. A generated instance is first written to a file, named so as to replace no other. */
export function repeatCommand(model: ModelInfo, cell: Cell, run: Run): string {
  const settings = repeatSettings(cell, run);
  const flags = SETTING_NAMES.filter((name) => settings[name] !== undefined && settings[name] !== null)
    .flatMap((name) => [settingFlag(name), String(settings[name])]);
  const task = (...words: string[]): string => ["deno", "task", ...words].map(shellWord).join(" ");
  const plan = (file: string): string =>
    task("plan", file.startsWith("-") ? `./${file}` : file, ...flags, ...plannerArguments(cell));
  const instance = instanceSource(model, run.seed);
  if ("source" in instance) return plan(instance.source);
  const file = `instance-${run.instanceHash ?? model.hash.slice(0, 12)}.json`;
  return `${task("generate", ...instance.generate, "--out", file)} && ${plan(file)}`;
}
