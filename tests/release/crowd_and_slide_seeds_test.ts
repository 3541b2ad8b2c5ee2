import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cartsInRooms, dronesInOffices } from "../../bench/crowds/scenes.ts";
import { type GeneralProblem, loadProblem, plan, type Settings } from "../../mod.ts";
import { rooms } from "../crowd/support.ts";
import { PEG } from "../sliding/support.ts";

const GENERATED: Record<string, () => GeneralProblem | Promise<GeneralProblem>> = {
  rooms: () => rooms(4, 40),
  carts: () => cartsInRooms(12, 2, 1),
  indoors: () => dronesInOffices(6, 1),
  peg: () => PEG,
};

/**
 * The start of the SHA-256 of each path's JSON. Moving code must leave these alone. A row changes only with its
 * planner's method, and then `PLANNER_REVISION` must be above that of the last release.
 */
const PATHS: [model: string, settings: Partial<Settings>, hash: string][] = [
  ["discs-small", { algorithm: "crowd" }, "7db32601fa5d7e50"],
  ["discs-doorway", { algorithm: "crowd" }, "ed1a14d926a2e29d"],
  ["discs-corridor", { algorithm: "crowd" }, "a4d986596686ea45"],
  ["warehouse", { algorithm: "crowd" }, "5e7d6bf16fc5de81"],
  ["drones", { algorithm: "crowd" }, "100184267a04fd69"],
  ["rooms", { algorithm: "crowd" }, "481dbb5ea0ab9ef0"],
  ["carts", { algorithm: "crowd" }, "192dd6bf798aca31"],
  ["indoors", { algorithm: "crowd" }, "d221206832bf753e"],
  ["rooms", { algorithm: "crowd", objective: "flowtime", shortenAttempts: 200 }, "f93873c67040d905"],
  ["rooms", { algorithm: "crowd", objective: "makespan", shortenAttempts: 200 }, "bc43081f059fe54e"],
  ["peg", { algorithm: "slide" }, "4170fc7611a8a98c"],
  ["peg", { algorithm: "slide-c" }, "7f1ea441842577e9"],
  ["peg", { algorithm: "slide-c", shortenAttempts: 300 }, "265e69e0d046946c"],
  ["peg", { algorithm: "slide-quick-c", until: "limit", maxIterations: 1500 }, "7ed731d7980967f5"],
  ["offices", { algorithm: "slide-c" }, "3fdcc7b903dac14b"],
  ["discs-doorway", { algorithm: "slide-c" }, "c96ea0c9bca68c01"],
  ["discs-corridor", { algorithm: "slide-star-c" }, "21af4da74d238635"],
  ["cradle-9", { algorithm: "slide-c" }, "0215cb2d2ade75ac"],
  ["drones", { algorithm: "slide-c", shortenAttempts: 100 }, "5a47faf8d90b3f25"],
];

for (const [model, settings, hash] of PATHS) {
  Deno.test(`release: a seed gives the recorded path on ${model} with ${JSON.stringify(settings)}`, async () => {
    const problem = await (GENERATED[model]?.() ?? loadProblem(model));
    const { path, solved } = await plan(problem, { seed: 7, shorten: 0, timeLimit: 600, ...settings });
    assert(solved);
    assert.equal(createHash("sha256").update(JSON.stringify(path)).digest("hex").slice(0, 16), hash);
  });
}
