import assert from "node:assert/strict";
import { PHONE } from "../support/browser.ts";
import { lacks } from "../support/needs.ts";
import { BUILDING, DISCS, scene } from "./scenes.ts";
import { assertNear, hideGhostsAndTraces, look, lookAt, withViewer } from "./support.ts";

const ignore = lacks("chromium");

Deno.test(
  "discs are drawn to scale where the path has them, by scrubber and by keyboard",
  { ignore },
  () =>
    withViewer(DISCS, async (page) => {
      await hideGhostsAndTraces(page);
      const [start, third, end] = [await lookAt(page, 0), await lookAt(page, 0.25), await lookAt(page, 1)];
      const unit = (end.blue.x - start.blue.x) / 12;
      assertNear(start.blue.y - end.blue.y, 6 * unit, 1);
      assertNear(third.blue.x, start.blue.x + 4.5 * unit, 1);
      assertNear(start.orange.width, 4 * unit, 2);
      assert.deepEqual(end.orange, start.orange);

      await page.locator("canvas").press("ArrowLeft");
      assert.equal(await page.locator(".viewer-readout").textContent(), "2 / 3");
      const corner = await look(page);
      assertNear(corner.blue.x, end.blue.x, 1);
      assertNear(corner.blue.y, start.blue.y, 1);
      await page.keyboard.press("+");
      assertNear((await look(page)).orange.width, 1.3 * 4 * unit, 2);
      for (const key of ["Shift+ArrowRight", "0", "Home"]) await page.keyboard.press(key);
      assert.deepEqual((await look(page)).blue, start.blue);

      await page.mouse.move(300, 250);
      await page.mouse.down();
      await page.mouse.move(330, 260, { steps: 3 });
      await page.mouse.up();
      assertNear((await look(page)).orange.x, start.orange.x + 30, 1);
      await page.getByLabel("Highlight", { exact: true }).selectOption("robot 1");
      assert.equal((await look(page)).blue.count, 0);
    }),
);

Deno.test(
  "a path plays to its end by itself, and the space bar plays it again and pauses",
  { ignore },
  () =>
    withViewer(DISCS, async (page) => {
      await page.getByLabel("Speed").selectOption("4×");
      await page.getByText("3 / 3").waitFor();
      await page.getByRole("button", { name: "Play" }).waitFor();
      await page.getByLabel("Speed").selectOption("0.1×");
      await page.locator("canvas").press(" ");
      await page.getByText("1 / 3").waitFor();
      await page.keyboard.press(" ");
      const paused = await look(page);
      assert.deepEqual(await look(page), paused);
    }, { reducedMotion: "no-preference" }),
);

Deno.test("an se2 mesh turns anticlockwise about its origin", { ignore }, () => {
  const mesh = { vertices: [0, -1, 0, 8, 0, 0, 0, 1, 0], triangles: [0, 1, 2, 2, 1, 0] };
  return withViewer(scene("se2", [{ mesh }], [[[0, 0, 0]], [[0, 0, Math.PI / 2]]]), async (page) => {
    await hideGhostsAndTraces(page);
    const [{ blue: before }, { blue: after }] = [await lookAt(page, 0), await lookAt(page, 1)];
    assert.ok(before.width > 3 * before.height && after.height > 3 * after.width);
    assert.ok(after.x < before.x - 20 && after.y < before.y - 20);
  });
});

Deno.test(
  "robots move and turn in 3D, show through walls, and are saved as PNG",
  { ignore },
  () =>
    withViewer(BUILDING, async (page) => {
      await hideGhostsAndTraces(page);
      const [start, end] = [await lookAt(page, 0), await lookAt(page, 1)];
      assert.ok(start.blue.count > 300 && end.blue.y < start.blue.y - 60);
      assert.ok(start.orange.height > 2 * start.orange.width && end.orange.width > 1.5 * end.orange.height);

      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.getByLabel("Save as PNG").click(),
      ]);
      assert.equal(download.suggestedFilename(), "scene-path.png");
      assertNear((await look(page, await Deno.readFile(await download.path()))).blue.y, end.blue.y, 2);

      await page.locator("canvas").press("+");
      assert.ok((await look(page)).blue.count > 1.3 * end.blue.count);
      await page.keyboard.press("0");
      for (let i = 0; i < 4; i++) await page.keyboard.press("Shift+ArrowRight");
      assert.ok(Math.abs((await look(page)).blue.x - end.blue.x) > 10);
      await page.getByLabel("Obstacles", { exact: true }).fill("1");
      assert.equal((await look(page)).blue.count, 0);
    }),
);

Deno.test(
  "without WebGL a 3D path still plays, flat, with a note",
  { ignore },
  () =>
    withViewer(BUILDING, async (page) => {
      await page.addInitScript(() => {
        const { getContext } = HTMLCanvasElement.prototype;
        HTMLCanvasElement.prototype.getContext = function (kind) {
          return kind === "2d" ? getContext.call(this, kind) : null;
        };
      });
      await page.reload();
      await page.getByText("no WebGL").waitFor();
      await hideGhostsAndTraces(page);
      const [start, end] = [await lookAt(page, 0), await lookAt(page, 1)];
      assertNear(end.orange.width / start.orange.width, 6, 1);
    }),
);

Deno.test(
  "a problem without a path fits a phone, follows the theme, and keeps names as text",
  { ignore },
  () => {
    const name = `<img src=x onerror="alert(1)">${"long".repeat(30)}`;
    const robots = DISCS.problem.robots.map((robot) => ({ ...robot, name }));
    return withViewer({ problem: { ...DISCS.problem, name, robots } }, async (page) => {
      await page.getByText("No path to play").waitFor();
      assert.equal(await page.locator("h1").textContent(), name);
      assert.equal(await page.locator("img, .viewer-playback").count(), 0);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
      const light = await look(page);
      assert.ok(light.blue.count > 100);
      await page.emulateMedia({ colorScheme: "dark" });
      assert.ok((await look(page)).dark.count > 20 * light.dark.count);
      await page.evaluate(() => document.documentElement.dataset.theme = "light");
      assert.ok((await look(page)).dark.count < 2 * light.dark.count);
    }, { viewport: PHONE });
  },
);

Deno.test(
  "a disposed viewer leaves no element, WebGL context or animation behind",
  { ignore },
  () =>
    withViewer({ problem: DISCS.problem }, async (page) => {
      const left = await page.evaluate(async (data) => {
        const { mountViewer } = await import(`${location.origin}/assets/dashboard/browser/viewer/mod.ts`);
        const nextFrame = requestAnimationFrame.bind(globalThis);
        const host = document.body.appendChild(document.createElement("div"));
        mountViewer(host, data).dispose();
        const viewer = mountViewer(host, data);
        while (!host.querySelector("[aria-label=Pause]")) await new Promise(nextFrame);
        const context = host.querySelector("canvas")!.getContext("webgl2")!;
        viewer.dispose();
        let frames = 0;
        globalThis.requestAnimationFrame = () => frames++;
        for (let i = 0; i < 5; i++) await new Promise(nextFrame);
        return { children: host.children.length, lost: context.isContextLost(), frames };
      }, BUILDING);
      assert.deepEqual(left, { children: 0, lost: true, frames: 0 });
    }, { reducedMotion: "no-preference" }),
);
