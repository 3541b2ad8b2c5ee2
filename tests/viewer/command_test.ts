import assert from "node:assert/strict";
import { get } from "node:http";
import { join } from "node:path";
import { harrier, harrierCommand, withTempDir } from "../support/cli.ts";
import { DISCS } from "./scenes.ts";

async function writeFiles(dir: string, path = DISCS.path) {
  await Deno.writeTextFile(join(dir, "problem.json"), JSON.stringify(DISCS.problem));
  await Deno.writeTextFile(join(dir, "result.json"), JSON.stringify({ path }));
}

Deno.test("view serves its files from any folder, on loopback and to its own name only", () =>
  withTempDir(async (cwd) => {
    await writeFiles(cwd);
    const args = ["view", "problem.json", "result.json", "--port", "0", "--clearance", "17"];
    const child = harrierCommand(args, { cwd, stderr: "null" }).spawn();
    try {
      const reader = child.stdout.getReader();
      const url = new TextDecoder().decode((await reader.read()).value).trim();
      await reader.cancel();
      assert.match(url, /^http:\/\/127\.0\.0\.1:\d+$/);
      const { path, fault } = await (await fetch(`${url}/data.json`)).json();
      assert.deepEqual([path, fault.bodies], [DISCS.path, [0, 1]]);
      const page = await fetch(url);
      assert.match(page.headers.get("Content-Security-Policy")!, /default-src 'none'; script-src 'self';/);
      assert.match(await page.text(), /2 robots in the plane · 3 waypoints/);
      assert.match(
        await (await fetch(`${url}/assets/dashboard/browser/viewer/page.ts`)).text(),
        /mountViewer/,
      );
      const status = await new Promise((resolve) =>
        get(
          `${url}/data.json`,
          { headers: { Host: "elsewhere.example" }, agent: false },
          (response) => response.resume().on("end", () => resolve(response.statusCode)),
        )
      );
      assert.equal(status, 403);
    } finally {
      child.kill("SIGTERM");
      await child.status;
    }
    assert.equal((await child.status).code, 0);
  }));

Deno.test("view refuses another problem's result, a missing file and a bad port", () =>
  withTempDir(async (cwd) => {
    await writeFiles(cwd, [[[0, 0]]]);
    const cases: [string[], RegExp][] = [
      [["result.json"], /result\.json: path\[0\]: expected a pose for each robot/],
      [["absent.json"], /absent\.json/],
      [["motion.pdb"], /a movie is viewed by itself: view motion\.pdb/],
      [["--port", "http"], /--port/],
    ];
    for (const [args, message] of cases) {
      const { code, stderr } = await harrier(["view", "problem.json", ...args], { cwd });
      assert.equal(code, 2);
      assert.match(stderr, message);
    }
  }));
