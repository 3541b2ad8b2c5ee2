import { InputError } from "../planner/model/input_error.ts";

/** A flag's parser for whole numbers. */
export function wholeNumber(flag: string, min: number, max: number): (text: string) => number {
  return numberIn(/^\d+$/, `${flag}: expected a whole number`, min, max);
}

/** A flag's parser for a time in seconds. */
export function seconds(flag: string, min: number, max = 10_000_000): (text: string) => number {
  return numberIn(/^\d*\.?\d+$/, `${flag}: expected seconds`, min, max);
}

function numberIn(form: RegExp, expected: string, min: number, max: number): (text: string) => number {
  return (text) => {
    if (form.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InputError(`${expected} from ${min} to ${max}, got ${JSON.stringify(text)}`);
  };
}
