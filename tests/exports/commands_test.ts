import assert from "node:assert/strict";
import { parseCsv } from "../../files/csv.ts";
import { harrier, withTempDir } from "../support/cli.ts";

const CAMPAIGN = `
models: [cradle-9]
algorithms: [harf-c, hara-c]
seeds: 6
tuneSeeds: 2
tune: { delta: [10, 15] }
`;

Deno.test("export and import, on a tuned campaign that sweep ran", (test) =>
  withTempDir(async (cwd) => {
    const succeed = async (...args: string[]) => {
      const outcome = await harrier(args, { cwd });
      assert.equal(outcome.code, 0, outcome.stderr);
      return outcome;
    };
    const table = async (dir: string, ...args: string[]) =>
      parseCsv((await succeed("export", dir, ...args)).stdout);
    await Deno.writeTextFile(`${cwd}/c.yaml`, CAMPAIGN);
    await succeed("sweep", "c.yaml", "--dir", "a", "--port", "0", "--workers", "1");

    await test.step("runs has every task, and a stage can be picked", async () => {
      assert.equal((await table("a", "--format", "runs")).length, 16);
      const tuning = await table("a", "--stage", "tune-delta");
      assert.deepEqual(tuning.map((row) => row.delta), ["10", "10", "15", "15"]);
    });

    await test.step("a campaign moved as jsonl has the same summary", async () => {
      await succeed("export", "a", "--format", "jsonl", "--out", "a.jsonl");
      assert.match((await succeed("import", "b", "a.jsonl")).stderr, /16 runs added/);
      assert.deepEqual(await table("b", "--format", "summary"), await table("a", "--format", "summary"));
    });

    await test.step("a log's planners stand beside ours, once however often it is imported", async () => {
      await succeed("export", "a", "--format", "ompl", "--stage", "final", "--out", "new/logs");
      const { stderr } = await succeed("import", "b", "new/logs/cradle-9.log", "new/logs/cradle-9.log");
      assert.match(stderr, /12 runs added.*0 runs added, 12 already/s);
      const finals = await table("b", "--format", "summary", "--stage", "final");
      const medians = Object.values(
        Object.groupBy(finals, (row) => String(row.algorithm.startsWith("Harrier"))),
      )
        .map((rows) => rows!.map((row) => row.medianSeconds).sort());
      assert.deepEqual(medians[1], medians[0]);
    });

    await test.step("--model may name a model that an archive brings", async () => {
      const { stderr } = await succeed(
        "import",
        "d",
        "new/logs/cradle-9.log",
        "a.jsonl",
        "--model",
        "cradle-9",
      );
      assert.match(stderr, /16 runs added.*12 runs added.*stand with the model "cradle-9"/s);
    });

    await test.step("the report is one page that names the model", async () => {
      assert.match((await succeed("export", "a", "--format", "html")).stdout, /^<!doctype html>.*cradle-9/is);
    });

    await test.step("charts go into a folder, and warnings to standard error", async () => {
      await succeed("export", "a", "--format", "svg", "--out", "charts");
      assert.match(await Deno.readTextFile(`${cwd}/charts/cradle-9-time-delta.svg`), /^<svg .*>harf-c</s);
      const { stderr } = await succeed("export", "a", "--stage", "tune-delta");
      assert.match(stderr, /^Warning: harf-c .*too few runs/m);
    });

    await test.step("a mistake gets one line and exit 2, and changes nothing", async () => {
      const store = await Deno.readFile(`${cwd}/a/store.json`);
      const [header] = (await Deno.readTextFile(`${cwd}/a.jsonl`)).split("\n");
      await Deno.writeTextFile(`${cwd}/cut.jsonl`, `${header}\n`);
      const mistakes: [string, RegExp][] = [
        ["export none", /none/],
        ["export a --format ompl", /give a folder as --out/],
        ["export a --format ompl --out c.yaml", /c.yaml: it is a file/],
        ["export a --format scaling", /no family/],
        ["export a --out a/store.json", /campaign's own files/],
        ["export a --format jsonl --stage final", /--stage applies to/],
        ["export a --stage finals", /its stages are final, tune-delta/],
        ["export a --format latex --baseline rrt", /no contender is "rrt"/],
        ["import c a.jsonl c.yaml", /c.yaml: neither an OMPL benchmark log nor/],
        ["import c new/logs/cradle-9.log --model x", /has no model "x"/],
        ["import c a.jsonl new/logs/cradle-9.log --model x", /has no model "x"; it has "cradle-9"/],
        ["import c a.jsonl cut.jsonl", /cut.jsonl: the file is cut short/],
      ];
      for (const [line, message] of mistakes) {
        const { code, stdout, stderr } = await harrier(line.split(" "), { cwd });
        assert.deepEqual([code, stdout, stderr.trim().split("\n").length], [2, "", 1], `${line}: ${stderr}`);
        assert.match(stderr, message);
      }
      assert.deepEqual(await Deno.readFile(`${cwd}/a/store.json`), store);
      await assert.rejects(Deno.stat(`${cwd}/c`));
    });
  }));
