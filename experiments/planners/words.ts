import { quote } from "../../files/file_error.ts";
import { parseDecimal } from "../../files/text.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { CAMPAIGN_LIMITS } from "../campaigns/limits.ts";
import type { ParameterValue } from "../records.ts";

export function parameterName(name: string): string {
  if (/^[A-Za-z][\w.-]{0,63}$/.test(name)) return name;
  throw new InputError(
    `${quote(name)} cannot name a parameter: use a letter, then letters, digits, _, . or -`,
  );
}

/** Text that spells a number or a truth is one, so that quotes and flags make the same task. */
export function parameterValue(given: unknown): ParameterValue {
  if (typeof given === "boolean" || Number.isFinite(given)) return given === 0 ? 0 : given as ParameterValue;
  if (typeof given !== "string" || given.length > CAMPAIGN_LIMITS.parameterLength || /\p{Cc}/u.test(given)) {
    throw new InputError(
      `expected a number, true, false or a line of up to ${CAMPAIGN_LIMITS.parameterLength} characters, got ${
        quote(given)
      }`,
    );
  }
  if (given === "true" || given === "false") return given === "true";
  if (/^-?\d+,\d+$/.test(given)) {
    throw new InputError(`${quote(given)} has a comma; write a list in brackets, and decimals with a point`);
  }
  // Digits after a leading 0 are a name.
  return /^0\d/.test(given) ? given : parseDecimal(given) ?? given;
}

/** A command line's words. Quotes hold a word together, and no shell is involved. */
export function commandWords(line: string): string[] {
  const pattern = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
  const words = line.match(pattern) ?? [];
  if (words.length === 0 || line.replace(pattern, "").trim() !== "") {
    throw new InputError(`${quote(line)} is empty, or has a quote that is not closed`);
  }
  const operator = words.find((word) => /^(\d?[<>]|[|&;]+$)/.test(word));
  if (operator) throw new InputError(`${quote(operator)} needs a shell; start one with sh -c '...'`);
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
