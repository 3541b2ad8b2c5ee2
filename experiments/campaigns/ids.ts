import { createHash } from "node:crypto";
import type { Problem } from "../../planner/model/problem.ts";
import { type Settings, significantSettings } from "../../planner/model/settings.ts";
import type { Cell } from "../records.ts";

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
export function problemHash({ space, bounds, clearance, robots, obstacles }: Problem): string {
  const unnamed = (body: object): object => ({ ...body, name: undefined });
  return contentHash({
    space,
    bounds,
    clearance,
    robots: robots.map(unnamed),
    obstacles: obstacles.map(unnamed),
  });
}

/** The settings are in normal form, and `auto` has been resolved for the model. */
export function makeCell(modelHash: string, given: Partial<Settings> & { algorithm: string }): Cell {
  const settings = { ...significantSettings({ ...given, seed: undefined }), algorithm: given.algorithm };
  return { id: contentHash([modelHash, settings]), modelHash, settings };
}
