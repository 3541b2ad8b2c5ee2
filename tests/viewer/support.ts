import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import type { MovieData, ViewerData } from "../../dashboard/browser/viewer/view.ts";
import { createViewApp } from "../../dashboard/view_app.ts";
import type { Hono } from "../../libraries/hono.ts";
import { type PageOptions, withPage, withServer } from "../support/browser.ts";

type Data = ViewerData | MovieData;

/** Opens the viewer, paused unless the options ask for motion. `show` puts other data on the same page. */
export function withViewer(
  data: Data,
  body: (page: Page, show: (data: Data) => Promise<void>) => Promise<void>,
  options: PageOptions = {},
) {
  let app: Hono;
  return withServer((request) => app.fetch(request), (url) =>
    withPage(async (page) => {
      const show = async (data: Data) => {
        app = createViewApp(data);
        await page.goto(url);
        await page.locator("canvas").waitFor();
      };
      await show(data);
      await body(page, show);
    }, { reducedMotion: "reduce", viewport: { width: 700, height: 560 }, ...options }));
}

export interface Patch {
  count: number;
  /** The mean pixel, from the picture's top left corner. */
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Finds the first robot's blue, the second's orange, near-black, a fault and a solid map. */
export async function look(
  page: Page,
  png?: Uint8Array,
): Promise<Record<"blue" | "orange" | "dark" | "red" | "wall", Patch>> {
  await page.evaluate(() => {
    (document.activeElement as HTMLElement).style.outline = "none";
    return new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  });
  png ??= await page.locator("canvas").screenshot();
  return await page.evaluate(async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
    context.drawImage(image, 0, 0);
    const { data, width } = context.getImageData(0, 0, image.width, image.height);
    const patch = (matches: (r: number, g: number, b: number) => boolean) => {
      const [xs, ys]: number[][] = [[], []];
      for (let i = 0; i < data.length / 4; i++) {
        if (!matches(data[4 * i], data[4 * i + 1], data[4 * i + 2])) continue;
        xs.push(i % width);
        ys.push(Math.floor(i / width));
      }
      const mean = (list: number[]) => list.reduce((a, b) => a + b, 0) / list.length;
      const span = (list: number[]) => new Set(list).size;
      return { count: xs.length, x: mean(xs), y: mean(ys), width: span(xs), height: span(ys) };
    };
    return {
      blue: patch((r, g, b) => b - r > 70 && r < 110 && g > r + 35),
      orange: patch((r, g, b) => r - b > 110 && b < 70 && g > 70 && g > b + 25),
      red: patch((r, g, b) => r - g > 120 && Math.abs(g - b) < 25),
      wall: patch((r, g, b) => Math.abs(r - 0x66) + Math.abs(g - 0x71) + Math.abs(b - 0x7f) < 4),
      dark: patch((r, g, b) => r + g + b < 150),
    };
  }, png.toBase64());
}

export async function lookAt(page: Page, time: number) {
  await page.getByLabel("Position").fill(String(time));
  return await look(page);
}

export async function hideGhostsAndTraces(page: Page) {
  for (const name of ["Start", "Goal", "Traces"]) await page.getByLabel(name, { exact: true }).uncheck();
}

export function assertNear(actual: number, expected: number, within: number) {
  assert.ok(Math.abs(actual - expected) <= within, `${actual} is not within ${within} of ${expected}`);
}
