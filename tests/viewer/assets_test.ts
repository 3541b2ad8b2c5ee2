import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { join } from "node:path/posix";
import { assetRoutes, inlineImportMap, readAsset } from "../../dashboard/assets.ts";
import { VENDOR_FILES } from "../../dashboard/vendor_files.ts";
import { withPage } from "../support/browser.ts";
import { ROOT } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";

Deno.test("a module is served as JavaScript, with package names turned into URLs that are served too", async () => {
  const routes = assetRoutes();
  const address = "http://localhost/assets/dashboard/browser/viewer/stage.ts";
  const response = await routes.request(address);
  assert.match(response.headers.get("Content-Type")!, /^text\/javascript/);
  const text = await response.text();
  assert.doesNotMatch(text, /: HTMLCanvasElement|import type/);
  const imports = [...text.matchAll(/from "(.*)"/g)].map(([, specifier]) => new URL(specifier, address));
  assert.ok(imports.some(({ pathname }) => pathname === "/assets/vendor/three.module.js"));
  for (const url of imports) assert.equal((await routes.request(url)).status, 200);
  const headers = { "If-None-Match": response.headers.get("ETag")! };
  assert.equal((await routes.request(address, { headers })).status, 304);
});

Deno.test("every library file is found, and asks for no source map", async () => {
  for (const name of Object.keys(VENDOR_FILES)) {
    const text = await readAsset(name);
    assert.ok(text.length > 5000 && !text.includes("sourceMappingURL"), name);
  }
});

Deno.test("nothing but browser assets is served", async () => {
  const names = [
    "deno.json",
    "cli/main.ts",
    "runs/demo/token",
    "dashboard/..%2Fmod.ts",
    "dashboard/%2e%2e/mod.ts",
    "dashboard/missing.ts",
    `dashboard/${"long".repeat(100)}.ts`,
    "dashboard/assets.ts",
    "vendor/constructor",
    "constructor",
    "",
  ];
  for (const name of names) assert.equal((await assetRoutes().request(`/assets/${name}`)).status, 404, name);
});

Deno.test(
  "inlined modules run in a page that has no server",
  { ignore: lacks("chromium") },
  () =>
    withPage(async (page) => {
      const entry = "planner/geometry/poses.ts";
      await page.setContent(`<script type="importmap">${await inlineImportMap(entry)}</script>
      <script type="module">
        import { placePoint } from "${entry}";
        document.body.textContent = placePoint([1, 2, 3, 0, 0, 1, 0], [10, 20, 30]).join(" ");
      </script><body>`);
      await page.getByText("-9 -18 33").waitFor();
    }),
);

Deno.test("every browser module, with what it imports, can be served", async () => {
  const names = globSync("dashboard/browser/**/*.ts", { cwd: ROOT });
  assert.ok(names.length > 10);
  for (const name of names) {
    const text = await readAsset(name);
    for (const [, specifier] of text.matchAll(/from "(\..*)"/g)) await readAsset(join(name, "..", specifier));
  }
});
