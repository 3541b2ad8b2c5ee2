import type { Cell, ModelInfo } from "../records.ts";
import { type Group, isSetting, knobName, knobsOf, knobValue } from "../statistics/mod.ts";

/** A CSV column whose name the campaign chose. */
export interface OwnColumn<Source> {
  kind: "parameter" | "metric" | "axis";
  name: string;
  read(source: Source): unknown;
}

export function parameterColumns(groups: readonly Group[]): OwnColumn<Cell>[] {
  const cells = groups.flatMap(({ contenders }) => contenders.map(({ cell }) => cell));
  return knobsOf(cells).filter((knob) => !isSetting(knob))
    .map((knob) => ({ kind: "parameter", name: knobName(knob), read: (cell) => knobValue(cell, knob) }));
}

export function axisColumns(groups: readonly Group[]): OwnColumn<ModelInfo>[] {
  const axes = new Set(groups.flatMap(({ model }) => Object.keys(model.family?.axes ?? {})));
  return [...axes].map((name) => ({ kind: "axis", name, read: ({ family }) => family?.axes[name] }));
}

/** The whole header. A name that is taken gets its kind before it, so no column ever hides another. */
export function headerWith(fixed: readonly string[], own: readonly OwnColumn<never>[]): string[] {
  const header = new Set(fixed);
  for (let { kind, name } of own) {
    while (header.has(name)) name = `${kind}.${name}`;
    header.add(name);
  }
  return [...header];
}
