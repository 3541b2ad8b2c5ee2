import assert from "node:assert/strict";
import { entryPath, matchDomain } from "../../bench/proteins/judge.ts";
import { checkMovie } from "../../bench/proteins/movie_check.ts";
import { PAIRS } from "../../bench/proteins/pairs.ts";
import { morph } from "../../proteins/morph.ts";
import { readStructure } from "../../proteins/reading/structure.ts";
import { reportOn } from "../../proteins/report.ts";
import { lacks } from "../support/needs.ts";

const ignore = lacks("structure-resources");

async function soundReport(files: string[]) {
  const [start, end] = await Promise.all(
    files.map((entry) => readStructure(entryPath(Deno.env.get("STRUCTURE_RESOURCES")!, entry))),
  );
  const result = await morph(start, end);
  const report = reportOn(result);
  const { bond, clashes, step } = checkMovie(result.frames);
  assert.ok(bond < 0.15 && clashes === 0 && step <= 1, JSON.stringify({ bond, clashes, step }));
  assert.deepEqual([report.proved.holds, report.warnings], [true, []]);
  return report;
}

for (const { name, files, dynDom } of PAIRS.filter(({ dynDom }) => dynDom)) {
  Deno.test(`${name} has DynDom's domains and angles, and a sound movie`, { ignore }, async () => {
    const report = await soundReport(files);
    for (const { residues, angle } of dynDom!) {
      const { domain, share } = matchDomain(report, residues);
      assert.ok(
        share >= 0.85 && Math.abs(report.domains[domain].angle - angle) <= 5,
        JSON.stringify(report.domains),
      );
    }
  });
}

Deno.test(
  "haemoglobin is completed from half a molecule, and its dimers turn against each other",
  { ignore },
  async () => {
    const { domains } = await soundReport(["1hho", "4hhb"]);
    assert.deepEqual(domains.map(({ residues }) => residues), ["A:1-141,B:1-146", "C:1-141,D:1-146"]);
    assert.ok(domains[1].angle > 10 && domains[1].angle < 17);
  },
);

Deno.test("a CHARMM file pairs with a crystal structure, atom for atom", { ignore }, async () => {
  const { measured, domains } = await soundReport(["adk_open", "1ake"]);
  assert.deepEqual([measured.atoms, domains.length], [1656, 3]);
});
