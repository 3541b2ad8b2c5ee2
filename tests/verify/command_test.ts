import assert from "node:assert/strict";
import { harrier, withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";

const PROBLEM = {
  space: "se2",
  bounds: { min: [-10, -10], max: [10, 10] },
  clearance: 0.5,
  robots: [{ shape: { disc: 1 }, start: [-5, 0, 0], goal: [5, 0, 0] }],
  obstacles: [{ disc: 1 }],
};

function verify(name: string, text: string, ...flags: string[]) {
  return withTempDir(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/problem.json`, JSON.stringify(PROBLEM));
    await Deno.writeTextFile(`${cwd}/${name}`, text);
    const { code, stdout, stderr } = await harrier(["verify", "problem.json", name, ...flags], { cwd });
    return `${code} ${stdout}${stderr}`;
  });
}

Deno.test("verify exits 0 for a valid path, 1 for an invalid one and 2 for bad input", async () => {
  const via = (y: number) => JSON.stringify({ path: [[[-5, 0, 0]], [[0, y, 0]], [[5, 0, 0]]] });
  assert.match(await verify("r.json", via(5)), /^0 valid: 3 waypoints/);
  assert.match(await verify("r.json", via(2.3)), /^1 invalid: robot 0 and obstacle 0 come within/);
  assert.match(await verify("r.json", via(2.3), "--clearance", "0"), /^0 valid.*free of contact/);
  assert.match(await verify("r.json", '{"path": []}'), /^1 invalid: the path has no waypoints/);
  assert.match(await verify("r.json", via(5), "--clearance", "-1"), /^2 harrier: --clearance/);
});

Deno.test("a .path that ends turned is no solution, though it may be free of contact", async () => {
  const turned = "-5 0 0\n0 5 0\n5 0 3\n";
  const contactOnly = ["--clearance", "0"];
  assert.match(await verify("r.path", turned), /^1 invalid.*turned 171.9 degrees/);
  assert.match(await verify("r.path", turned, ...contactOnly), /^0 free of contact.*not a solution.*171.9/);
  const json = JSON.stringify({ path: [[[-5, 0, 0]], [[0, 5, 0]], [[5, 0, 3]]] });
  assert.match(await verify("r.json", json, ...contactOnly), /^1 invalid.*turned 171.9 degrees/);
  assert.match(
    await verify("r.path", '{"path": []}', ...contactOnly),
    /^1 invalid: the path has no waypoints/,
  );
  assert.match(await verify("r.path", "-5 0 0\n5 0 3\n", ...contactOnly), /^1 invalid.*touch/);
  assert.match(await verify("r.path", "-5 0 0\n0 5 0\n", ...contactOnly), /^1 invalid.*away from its goal/);
});

for (const name of ["cubicles", "Easy", "Twistycool", "Twistycooler", "alpha-1.5", "Apartment"]) {
  Deno.test(`OMPL.app's ${name}.path is free of contact`, { ignore: lacks("ompl-resources") }, async () => {
    const stem = `${Deno.env.get("OMPL_RESOURCES")}/3D/${name}`;
    const { code, stdout } = await harrier(["verify", `${stem}.cfg`, `${stem}.path`, "--clearance", "0"]);
    assert.match(stdout, /free of contact/);
    assert.equal(code, 0);
  });
}
