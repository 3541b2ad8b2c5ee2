import assert from "node:assert/strict";

export function series<Value>(length: number, term: (i: number) => Value) {
  return Array.from({ length }, (_, i) => term(i));
}

export function near(actual: number, expected: number, tolerance = 1e-6) {
  assert.ok(Math.abs(actual - expected) <= tolerance * Math.abs(expected), `${actual} is not ${expected}`);
}
