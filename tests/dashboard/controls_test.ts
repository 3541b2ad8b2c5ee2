import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { createDashboard } from "../../dashboard/app.ts";
import { htmlReport } from "../../dashboard/report.ts";
import { svgCharts } from "../../dashboard/svg_charts.ts";
import { parseCsv } from "../../files/csv.ts";
import { type PageOptions, PHONE, withPage, withServer } from "../support/browser.ts";
import { withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { type MemoryCampaign, race, tenTimes } from "./memory_campaign.ts";

const ignore = lacks("chromium");
const MARKUP = `=1+1 </script><img src=x onerror="console.error('ran')"> & '`;

function browse(
  view: MemoryCampaign,
  body: (page: Page, url: string) => Promise<void>,
  options?: PageOptions,
) {
  return withServer(createDashboard(view).fetch, (url) => withPage((page) => body(page, url), options));
}

async function save(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByLabel(button).click()]);
  return { name: download.suggestedFilename(), bytes: await Deno.readFile(await download.path()) };
}

function xScaleType(page: Page, id: string) {
  return page.locator(`[data-block="${id}"] canvas`)
    .evaluate((canvas) => Reflect.get(globalThis, "Chart").getChart(canvas).scales.x.type);
}

function markupCampaign() {
  const { view, slow } = race(MARKUP);
  view.name = MARKUP;
  view.addRuns(view.addExternalCell(MARKUP, MARKUP), tenTimes(2), { worker: MARKUP, cpu: MARKUP });
  view.addRuns(view.addCell(MARKUP, slow.settings, { seeds: 11 }), [null], { stop: "error", error: MARKUP });
  return { view, slow };
}

Deno.test(
  "a chart switches to linear axes, keeps that in the URL, and saves as PNG, SVG and CSV",
  { ignore },
  () =>
    browse(race().view, async (page, url) => {
      await page.goto(`${url}?page=compare`);
      assert.equal(await xScaleType(page, "time-length"), "logarithmic");
      await page.getByLabel("Log axes: Time against length").click();
      assert.equal(await xScaleType(page, "time-length"), "linear");
      await page.reload();
      assert.equal(await xScaleType(page, "time-length"), "linear");

      const png = await save(page, "Save PNG: Time against length");
      assert.equal(png.name, "maze-time-length.png");
      assert.equal(new DataView(png.bytes.buffer).getUint32(16), 2160);
      const csv = parseCsv(
        new TextDecoder().decode((await save(page, "Save CSV: Time against length")).bytes),
      );
      assert.deepEqual(csv.map((row) => [row.contender, row.medianSeconds]), [["harf-c", "0.6875"], [
        "rrt-c",
        "5.5",
      ]]);

      const svg = await save(page, "Save SVG: Success over time");
      const exported = (await svgCharts(race().view)).find(({ fileName }) => fileName === svg.name)!;
      assert.equal(new TextDecoder().decode(svg.bytes), [...exported.text].join(""));

      const mark = await page.locator('[data-block="time-length"] canvas').evaluate((canvas) => {
        const { x, y } = Reflect.get(globalThis, "Chart").getChart(canvas).getDatasetMeta(1).data[0];
        return { x, y };
      });
      await page.locator('[data-block="time-length"] canvas').click({ position: mark });
      await page.getByRole("heading", { name: "rrt-c", level: 1 }).waitFor();
    }),
);

Deno.test("the keyboard sorts and filters, and keeps its place while results arrive", { ignore }, () => {
  const { view } = race();
  return browse(view, async (page, url) => {
    const names = page.locator('td[data-column="algorithm"] a');
    await page.goto(`${url}?page=table`);
    await page.getByRole("button", { name: "Median time" }).focus();
    await page.keyboard.press("Enter");
    await page.keyboard.press("Enter");
    assert.deepEqual(await names.allTextContents(), ["rrt-c", "harf-c"]);
    assert.equal(await page.locator('td[data-column="median"] .best').textContent(), "0.688");

    await page.getByRole("button", { name: "rrt-c" }).focus();
    view.addRuns(view.addCell("maze", { algorithm: "harg-c" }), Array(10).fill(null));
    await names.nth(2).waitFor();
    await page.keyboard.press("Space");
    await names.nth(2).waitFor({ state: "detached" });
    assert.deepEqual(await names.allTextContents(), ["harg-c", "harf-c"]);
    assert.equal(new URL(page.url()).search, "?page=table&sort=-median&hide=rrt-c");
    await page.goBack();
    await names.nth(2).waitFor();
  });
});

Deno.test(
  "the theme follows the system until the reader picks one",
  { ignore },
  () =>
    browse(race().view, async (page, url) => {
      const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
      await page.goto(url);
      assert.equal(await background(), "rgb(17, 21, 27)");
      await page.getByRole("button", { name: "Light theme" }).click();
      await page.reload();
      assert.equal(await background(), "rgb(245, 246, 248)");
    }, { colorScheme: "dark" }),
);

Deno.test("every page fits a phone and shows users' names as text", { ignore }, () => {
  const { view, slow } = markupCampaign();
  return browse(view, async (page, url) => {
    for (const name of ["overview", "summary", "scaling", "compare", "table", "speed-up", "tuning", "cell"]) {
      await page.goto(`${url}?page=${name}&cell=${slow.id}`);
      await page.locator("#blocks section").first().waitFor();
      assert.equal(await page.locator("#campaign").textContent(), MARKUP);
      assert.equal(await page.locator("img").count(), 0);
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), PHONE.width, name);
      const hidden = await page.locator(".scroller").evaluateAll((all) =>
        all.filter((each) => each.scrollWidth > each.clientWidth).length
      );
      assert.equal(hidden, 0, `a table of ${name} is cut off`);
    }
  }, { viewport: PHONE });
});

Deno.test(
  "the report is one file that draws, sorts and saves with no request",
  { ignore },
  () =>
    withTempDir(async (dir) => {
      const file = join(dir, "report.html");
      await Deno.writeTextFile(file, await htmlReport(markupCampaign().view));
      await withPage(async (page) => {
        const requests: string[] = [];
        page.on("request", (request) => requests.push(request.url()));
        await page.goto(pathToFileURL(file).href);
        const csv = await save(page, "Save CSV: Each algorithm");
        assert.equal(parseCsv(new TextDecoder().decode(csv.bytes))[0].model, `'${MARKUP}`);
        await page.getByRole("heading", { name: "Speed-up over harf-c" }).waitFor();
        assert.deepEqual(await page.locator("h1").allTextContents(), [MARKUP, MARKUP]);
        assert.equal(await page.evaluate("Object.keys(Chart.instances).length"), 9);
        await page.getByRole("button", { name: "Algorithm", exact: true }).click();
        const names = await page.locator('td[data-column="algorithm"] > span > span').allTextContents();
        assert.deepEqual(names, ["harf-c", `OMPL ${MARKUP}`, "rrt-c"]);
        assert.deepEqual(requests.filter((url) => !/^(data|blob):/.test(url)), [page.url()]);
      });
    }),
);
