import { resolve } from "node:path";
import { type Cell, type ModelInfo, roundOf, turnOf } from "../records.ts";

/** Where a seed's problem comes from: what to give `plan`, or the words after `generate` that write it. */
export function instanceSource(model: ModelInfo, seed: number): { source: string } | { generate: string[] } {
  const { generator, turns, folder = "", pooled } = model.family ?? {};
  const turn = turns ? [resolve(folder, turns[turnOf(seed, turns.length)])] : [];
  if (!generator) return { source: turn[0] ?? model.problem?.source ?? "" };
  const options = pooled
    ? { ...generator.options, seed: roundOf(seed, turns?.length ?? 1) }
    : generator.options;
  const flags = Object.entries(options).flatMap(([name, value]) => [
    `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
    String(value),
  ]);
  return {
    generate: [generator.name, ...generator.files.map((file) => resolve(folder, file)), ...turn, ...flags],
  };
}

/** The flags that make `plan` run an outside cell's planner, beside those of its settings. */
export function plannerArguments({ outside }: Cell): string[] {
  if (!outside) return [];
  const parameters = Object.entries(outside.parameters).flatMap((
    [name, value],
  ) => ["--parameter", `${name}=${value}`]);
  return [...outside.campaign ? ["--campaign", outside.campaign] : [], ...parameters];
}
