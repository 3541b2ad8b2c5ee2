// Reading settings, which takes the list of planners. What each setting is stands in model/settings.ts.
import { InputError } from "../model/input_error.ts";
import {
  describeDomain,
  SETTING_NAMES,
  type SettingDomain,
  type SettingName,
  SETTINGS,
  type Settings,
  type SettingValue,
} from "../model/settings.ts";
import { parseAlgorithm } from "../planners/mod.ts";
import { algorithmName, reads } from "../planners/planner.ts";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/;
const TRUTH = new Map<unknown, boolean>([
  ...[true, "true", "yes", "on"].map((word) => [word, true] as const),
  ...[false, "false", "no", "off"].map((word) => [word, false] as const),
]);

/** Checks one value, which may be text as a flag or a quoted field gives it, and returns its normal form. */
export function parseSetting<Name extends SettingName>(name: Name, given: unknown): Required<Settings>[Name] {
  const { domain } = SETTINGS[name];
  const value = readValue(domain, typeof given === "string" ? given.trim().toLowerCase() : given);
  if (value !== undefined) return value as Required<Settings>[Name];
  const shown = typeof given === "number" ? String(given) : JSON.stringify(given);
  throw new InputError(`${name}: expected ${describeDomain(domain)}, got ${shown}`);
}

function readValue(domain: SettingDomain, value: unknown): SettingValue | undefined {
  switch (domain.kind) {
    case "algorithm":
      if (typeof value !== "string") return undefined;
      return value === "auto" ? value : algorithmName(parseAlgorithm(value));
    case "boolean":
      return TRUTH.get(value);
    case "choice":
      return domain.choices.find((choice) => choice === value);
    default: {
      if (domain.unset && (value === null || value === domain.unset)) return null;
      const number = typeof value === "string" && DECIMAL.test(value) ? Number(value) : value;
      if (typeof number !== "number" || (domain.kind === "integer" && !Number.isInteger(number))) return;
      const inRange = (domain.aboveMin ? number > domain.min : number >= domain.min) && number <= domain.max;
      return inRange ? number + 0 : undefined;
    }
  }
}

/** Checks the given settings and fills in the defaults. */
export function completeSettings(given: Partial<Record<SettingName, unknown>> = {}): Settings {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(SETTINGS, key));
  if (unknown !== undefined) {
    throw new InputError(
      `unknown setting ${JSON.stringify(unknown)}; the settings are ${SETTING_NAMES.join(", ")}`,
    );
  }
  const entries = SETTING_NAMES.map((name) => [
    name,
    given[name] === undefined ? SETTINGS[name].default : parseSetting(name, given[name]),
  ]);
  return Object.fromEntries(entries) as Settings;
}

/**
 * The settings that can change a run: those off their default that the algorithm reads. Runs that agree on
 * these are the same run, whatever settings a later release adds.
 */
export function significantSettings(settings: Partial<Settings>): Partial<Settings> {
  const name = settings.algorithm ?? "auto";
  const algorithm = name === "auto" ? undefined : parseAlgorithm(name);
  const kept = SETTING_NAMES.filter((key) => {
    const isGiven = settings[key] !== undefined && settings[key] !== SETTINGS[key].default;
    return isGiven && (!algorithm || reads(algorithm, key));
  });
  return Object.fromEntries(kept.map((key) => [key, settings[key]]));
}

/** The settings that are off their defaults, but that the named algorithm does not read. */
export function ignoredSettings(settings: Partial<Settings> & { algorithm: string }): SettingName[] {
  const read = significantSettings(settings);
  const given = significantSettings({ ...settings, algorithm: "auto" });
  return SETTING_NAMES.filter((name) => name in given && !(name in read));
}
