import { InputError } from "../../planner/model/input_error.ts";

/** A file that a generator is given. The name goes into messages and the problem's name, and is never opened. */
export interface SourceFile {
  name: string;
  text: string;
}

export function checkSeed(seed: number): void {
  checkWhole("seed", seed, 0, Number.MAX_SAFE_INTEGER);
}

export function checkWhole(name: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new InputError(`${name}: expected a whole number from ${min} to ${max}, got ${value}`);
}

export function checkBetween(name: string, value: number, min: number, max: number): void {
  if (value >= min && value <= max) return;
  throw new InputError(`${name}: expected a number from ${min} to ${max}, got ${value}`);
}

/** Generators round before they test a pose, so that what a file holds is what was tested. */
export function round(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}
