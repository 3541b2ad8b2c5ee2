import assert from "node:assert/strict";
import { shownLabel } from "../../dashboard/wording.ts";

Deno.test("a label shortens round numbers, and leaves the whole part of a fraction alone", () => {
  const shown = (label: string) => shownLabel({ label, cell: {} });
  assert.equal(shown("harf kappa=100000 delta=2"), "harf κ=1e5 δ=2");
  assert.equal(shown("harf kappa=100000.5"), "harf κ=100000.5");
});
