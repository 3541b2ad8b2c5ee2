import { createHash } from "node:crypto";
import type { Problem, Robot } from "../../planner/model/problem.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { significantSettings } from "../../planner/run/settings.ts";
import { OMPL_PEER_REVISION } from "../planners/ompl.ts";
import { type Cell, OUTSIDE_SETTINGS, type OutsidePlanner, type PlannerBundle } from "../records.ts";

// Stored campaigns are keyed by these ids, so what goes into them must never change.

/** 128 bits of the SHA-256 of a value's JSON, whatever the order of its keys. */
export function contentHash(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value, sortKeys)).digest("hex").slice(0, 32);
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1));
}

/** Names are left out: renaming a model or one of its bodies does not change a run. */
export function problemHash({ space, bounds, clearance, robots, obstacles, tethers }: Problem): string {
  const unnamed = (body: object): object => ({ ...body, name: undefined });
  return contentHash({
    space,
    bounds,
    clearance,
    robots: robots.map(lessDefaults).map(unnamed),
    obstacles: obstacles.map(unnamed),
    tethers: tethers?.length ? tethers : undefined,
  });
}

function lessDefaults({ maxSpeed, rotation, ...robot }: Robot): Robot {
  return {
    ...robot,
    maxSpeed: maxSpeed === 1 ? undefined : maxSpeed,
    rotation: rotation === "free" ? undefined : rotation,
  };
}

/** The settings are in normal form, and `auto` has been resolved for the model. */
export function makeCell(modelHash: string, given: Cell["settings"], outside?: OutsidePlanner): Cell {
  const read = outside
    ? Object.fromEntries(outsideSettings(outside.kind).map((name) => [name, given[name]]))
    : { ...given, seed: undefined };
  const settings = { ...significantSettings(read), algorithm: given.algorithm };
  const cell = { modelHash, settings, ...outside && { outside } };
  return { id: cellId(cell), ...cell };
}

export function outsideSettings(kind: OutsidePlanner["kind"]): (keyof Settings)[] {
  return OUTSIDE_SETTINGS.filter((name) => name !== "until" || kind === "ompl");
}

export function cellId({ modelHash, settings, outside }: Omit<Cell, "id">): string {
  return contentHash([modelHash, settings, ...outside ? [outside.hash, outside.parameters] : []]);
}

/** It does not depend on where the campaign's folder is. */
export function bundleHash({ kind, start, clearance, memoryLimit, files }: PlannerBundle): string {
  const contents = Object.fromEntries(
    Object.entries(files).map(([name, file]) => [name, file?.base64 ?? null]),
  );
  return contentHash([kind, start, clearance, memoryLimit, kind === "ompl" ? OMPL_PEER_REVISION : contents]);
}
