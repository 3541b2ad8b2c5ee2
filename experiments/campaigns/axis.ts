import { z } from "../../libraries/zod.ts";
import { InputError } from "../../planner/model/input_error.ts";
import type { SettingName, SettingValue } from "../../planner/model/settings.ts";
import { parseSetting } from "../../planner/run/settings.ts";
import { number } from "../../files/document.ts";
import { CAMPAIGN_LIMITS } from "./limits.ts";

const range = z.strictObject({ from: number, to: number, step: number.pipe(z.number().positive()) });

/** A field read by a function that throws InputErrors, so that they are reported with the field's path. */
export function schemaOf<T>(read: (given: unknown) => T, ownName = ""): z.ZodType<T> {
  return z.unknown().transform((given, context) => {
    try {
      return read(given);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: "custom", message: error.message.replace(new RegExp(`^${ownName}: `), "") });
      return z.NEVER;
    }
  });
}

/** A setting's values in a campaign file. */
export function axisSchema(
  name: SettingName,
  parse: (value: unknown) => SettingValue = (value) => parseSetting(name, value),
): z.ZodType<SettingValue[]> {
  return schemaOf((given) => valuesOf(given, (value) => parse(refuseComma(value))), name);
}

/** One value, a list, or `{from, to, step}`. Repeats are dropped. */
export function valuesOf<Value>(given: unknown, parse: (value: unknown) => Value): Value[] {
  const values = listValues(given);
  if (values.length === 0) throw new InputError("must not be empty");
  return [...new Set(values.map(parse))];
}

/** Every choice of one value from each axis. The last axis changes fastest. */
export function combinations<Value>(axes: [string, Value[]][]): Record<string, Value>[] {
  return axes.reduce<Record<string, Value>[]>(
    (points, [name, values]) =>
      points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

function listValues(given: unknown): unknown[] {
  if (given === null) throw new InputError("has no value; give one, or leave the key out");
  if (typeof given !== "object") return [given];
  if (Array.isArray(given)) {
    checkLength(given.length);
    return given;
  }
  const { data } = range.safeParse(given);
  if (!data || data.to < data.from) {
    throw new InputError("expected a value, a list, or {from, to, step} with from <= to and step > 0");
  }
  // Rounding makes 0.1 + 2 * 0.1 the 0.3 that a list would have given, and so the same task.
  const length = Math.floor((data.to - data.from) / data.step + 1e-9) + 1;
  checkLength(length);
  return Array.from({ length }, (_, i) => Number((data.from + i * data.step).toPrecision(12)));
}

function checkLength(length: number): void {
  if (length <= CAMPAIGN_LIMITS.axisValues) return;
  throw new InputError(`${length} values is over the limit of ${CAMPAIGN_LIMITS.axisValues}`);
}

function refuseComma(value: unknown): unknown {
  if (typeof value === "string" && value.includes(",")) {
    throw new InputError(
      `${JSON.stringify(value)} has a comma; write a list in brackets, and decimals with a point`,
    );
  }
  return value;
}
