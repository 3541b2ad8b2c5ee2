import { type Command, Option } from "../libraries/commander.ts";
import {
  describeDomain,
  SETTING_NAMES,
  settingFlag,
  type SettingName,
  SETTINGS,
  type Settings,
  settingText,
} from "../planner/model/settings.ts";
import { completeSettings, parseSetting } from "../planner/run/settings.ts";
import { InputError } from "../planner/model/input_error.ts";

/** A flag for each setting. A boolean has `--name`, `--name false` and `--no-name`. */
export function addSettingFlags(command: Command, defaults: Partial<Settings>): void {
  for (const name of SETTING_NAMES) {
    const { domain, help, default: fallback } = SETTINGS[name];
    const flag = settingFlag(name);
    const value = {
      algorithm: "<name>",
      boolean: "[bool]",
      choice: "<word>",
      number: "<x>",
      integer: "<n>",
    }[domain.kind];
    const values = domain.kind === "choice" ? `${describeDomain(domain)}; ` : "";
    const description = `${help} (${values}default: ${settingText(name, defaults[name] ?? fallback)})`;
    command.addOption(new Option(`${flag} ${value}`, description).helpGroup("Settings:"));
    if (domain.kind === "boolean") command.addOption(new Option(flag.replace("--", "--no-")).hideHelp());
  }
}

/** The settings that the parsed flags give, on top of `defaults`. An error names the flag. */
export function readSettingFlags(
  flags: Partial<Record<SettingName, unknown>>,
  defaults: Partial<Settings>,
): Settings {
  const given = SETTING_NAMES.filter((name) => flags[name] !== undefined).map((name) => {
    try {
      return [name, parseSetting(name, flags[name])];
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(error.message.replace(name, settingFlag(name)))
        : error;
    }
  });
  return completeSettings({ ...defaults, ...Object.fromEntries(given) });
}

/** The flags that give these settings to a command with these defaults. */
export function settingArguments(settings: Settings, defaults: Partial<Settings>): string[] {
  const usual = completeSettings(defaults);
  return SETTING_NAMES.filter((name) => settings[name] !== usual[name])
    .flatMap((name) => [settingFlag(name), settingText(name, settings[name] ?? null)]);
}
