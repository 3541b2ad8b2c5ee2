import assert from "node:assert/strict";
import { withTempDir } from "../support/cli.ts";
import { runChaos } from "./chaos.ts";

Deno.test("kills, pauses and a faulty network leave a campaign's results as they would have been (seed 1)", async () => {
  const events = await withTempDir((dir) => runChaos(dir, 1, 2));
  for (
    const event of [
      "requests dropped",
      "replies dropped",
      "requests repeated late",
      "pieces of long paths sent",
    ]
  ) {
    assert.ok(events.get(event), `the run had no ${event}`);
  }
});
