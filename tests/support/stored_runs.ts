import assert from "node:assert/strict";
import { openCampaign } from "../../coordinator/store/open.ts";

/** The runs in a campaign folder; none if no campaign is there yet. */
export async function storedRuns(dir: string) {
  if (!await Deno.stat(`${dir}/url`).catch(() => null)) return [];
  await using view = await openCampaign(dir);
  return view.cells().flatMap((cell) => view.runs(cell.id));
}

/** Writes a campaign whose tasks each take a tenth of a second, however fast the machine. */
export async function writeSteadyCampaign(folder: string, seeds: number) {
  const file = `${folder}/steady.json`;
  const settings = { algorithms: ["rrt-star"], until: "limit", timeLimit: 0.1 };
  await Deno.writeTextFile(
    file,
    JSON.stringify({ name: "steady", models: ["discs-small"], seeds, ...settings }),
  );
  return file;
}

/** Checks that a steady campaign ended with one proper result a seed, and gives the workers' names. */
export async function assertSteadyCampaignDone(dir: string, seeds: number) {
  const runs = await storedRuns(dir);
  assert.deepEqual(
    runs.map(({ seed }) => seed).sort((a, b) => a - b),
    Array.from({ length: seeds }, (_, i) => i + 1),
  );
  assert.deepEqual(runs.filter(({ stop }) => stop === "error" || stop === "cancelled"), []);
  return [...new Set(runs.map(({ worker }) => worker))].sort();
}
