import assert from "node:assert/strict";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { withPage } from "../support/browser.ts";
import { harrier, withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { serve } from "./serve.ts";

const CAMPAIGN = {
  name: "live",
  models: ["discs-small", "cradle-9"],
  algorithms: ["harf-c", "harl-c"],
  delta: [10, 15],
};
/** What the browser itself logs while the server is away. */
const CUT_OFF = /net::ERR_(CONNECTION_(REFUSED|RESET)|INCOMPLETE_CHUNKED_ENCODING|EMPTY_RESPONSE)/;

async function playPath(page: Page, url: string, model: string, context: "2d" | "webgl2") {
  await page.goto(url);
  await page.getByRole("link", { name: model }).click();
  await page.locator('[data-block="time-length"] canvas').waitFor();
  await page.getByRole("link", { name: "Table" }).click();
  await page.locator('td[data-column="algorithm"] a').first().click();
  await page.getByRole("link", { name: "Run 2", exact: true }).click();
  assert.match(
    (await page.locator("pre").textContent())!,
    new RegExp(`^deno task plan ${model} .* --seed 2$`),
  );

  const canvas = page.locator(".viewer canvas");
  assert.ok(
    await canvas.evaluate((made: HTMLCanvasElement, type) => made.getContext(type) !== null, context),
  );
  const atStart = await canvas.screenshot();
  await page.getByRole("button", { name: "Play" }).click();
  await page.waitForFunction(() => {
    const scrubber = document.querySelector<HTMLInputElement>('[aria-label="Position"]')!;
    return scrubber.valueAsNumber > Number(scrubber.max) / 20;
  });
  assert.notDeepEqual(await canvas.screenshot(), atStart);

  await page.getByRole("button", { name: "Show trees" }).click();
  await page.getByText("The run was repeated exactly").waitFor();
  await page.locator(".viewer-tabs button").last().click();
  await canvas.waitFor();
}

Deno.test(
  "a real campaign in the browser",
  { ignore: lacks("chromium") },
  (test) =>
    withTempDir(async (root) => {
      const [file, dir] = [join(root, "campaign.json"), join(root, "runs")];
      const sweep = async (seeds: number, ...flags: string[]) => {
        await Deno.writeTextFile(file, JSON.stringify({ ...CAMPAIGN, seeds }));
        return serve(["sweep", file, "--dir", dir, "--workers", "0", ...flags]);
      };
      const work = async (url: string) => {
        const { code, stderr } = await harrier([
          "worker",
          url,
          "--token-file",
          join(dir, "token"),
          "--threads",
          "1",
        ]);
        assert.equal(code, 0, stderr);
      };

      await test.step("fills as it runs, and carries on after the coordinator is killed and restarted", () =>
        withPage(async (page) => {
          await using first = await sweep(3, "--port", "0", "--keep-open");
          await page.goto(first.url);
          await page.evaluate("globalThis.sameDocument = true");
          await page.getByText("Running · 0 / 24").waitFor();
          await page.getByText("No worker has connected yet.").waitFor();
          await page.getByText("No results yet.").waitFor();
          await work(first.url);
          await page.getByText("24 of 24 tasks").waitFor();
          await page.locator('[data-block="standings"] canvas').waitFor();

          await page.getByRole("link", { name: "Table" }).click();
          const runs = page.locator('[data-block="results"] td[data-column="runs"]');
          await runs.first().waitFor();
          await first.stop("SIGKILL");
          await page.getByText("Disconnected").waitFor();
          assert.deepEqual(await runs.allTextContents(), ["3", "3", "3", "3"]);

          await using second = await sweep(6, "--port", new URL(first.url).port);
          await page.getByText("Running · 24 / 48").waitFor();
          assert.equal(await page.getByRole("alert").textContent(), "");
          await work(second.url);
          await page.getByText("The campaign has finished and its server has stopped.").waitFor();
          assert.deepEqual(await runs.allTextContents(), ["6", "6", "6", "6"]);
          assert.equal(await page.evaluate("globalThis.sameDocument"), true);
          await page.close();
        }, { expectedErrors: CUT_OFF }));

      await using stored = await serve(["dashboard", dir, "--port", "0"]);
      await withPage(async (page) => {
        await test.step("filters, and keeps the filters in the URL", async () => {
          const names = page.locator('[data-block="results"] td[data-column="algorithm"] a');
          await page.goto(`${stored.url}/?page=table`);
          await page.getByLabel("Model").selectOption("cradle-9");
          await page.getByRole("heading", { name: "cradle-9" }).waitFor();
          await page.getByLabel("δ", { exact: true }).selectOption("15");
          await page.getByRole("button", { name: "harf-c" }).click();
          await names.nth(1).waitFor({ state: "detached" });
          assert.equal(new URL(page.url()).search, "?page=table&model=cradle-9&delta=15&hide=harf-c");
          await page.reload();
          await names.first().waitFor();
          assert.deepEqual(await names.allTextContents(), ["harl-c"]);
        });
        await test.step("plays a 2D path and shows its trees", () =>
          playPath(page, stored.url, "discs-small", "2d"));
        await test.step("plays a 3D path and shows its trees", () =>
          playPath(page, stored.url, "cradle-9", "webgl2"));
      }, { reducedMotion: "reduce" });
    }),
);

Deno.test("dashboard names a folder that holds no campaign, and exits 2", () =>
  withTempDir(async (dir) => {
    const { code, stderr } = await harrier(["dashboard", dir, "--port", "0"]);
    assert.equal(code, 2);
    assert.ok(stderr.includes(dir), stderr);
  }));
