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
  ["discs-small", { algorithm: "crowd" }, "fec9e6a50496de01"],
  ["discs-doorway", { algorithm: "crowd" }, "ee7dd3343f0a2764"],
  ["discs-corridor", { algorithm: "crowd" }, "dc9cb4159a01c553"],
  ["warehouse", { algorithm: "crowd" }, "d00bc6546538c654"],
  ["drones", { algorithm: "crowd" }, "100184267a04fd69"],
  ["rooms", { algorithm: "crowd" }, "a76bbab1aaae0426"],
  ["carts", { algorithm: "crowd" }, "7b28dc2892bfb0d1"],
  ["indoors", { algorithm: "crowd" }, "bea51baf52507cb2"],
  ["rooms", { algorithm: "crowd", objective: "flowtime", shortenAttempts: 200 }, "e235f19503178e50"],
  ["rooms", { algorithm: "crowd", objective: "makespan", shortenAttempts: 200 }, "a696d6d3c5355eb2"],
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
