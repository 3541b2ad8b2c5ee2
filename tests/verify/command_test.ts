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

Deno.test("verify prints makespan and flowtime, and holds a file to its times and figures", async () => {
  const path = [[[-5, 0, 0]], [[-5, 3, 0]], [[5, 3, 0]], [[5, 0, 0]]];
  const timed = (more: object) => verify("r.json", JSON.stringify({ path, times: [0, 3, 13, 16], ...more }));
  assert.match(
    await timed({ makespan: 16 }),
    /^0 valid.*\nwithin the speed limits: makespan 16, flowtime 16\n$/,
  );
  assert.match(await timed({ flowtime: 15 }), /^1 invalid: the file gives a flowtime of 15, .* give 16/);
  assert.match(await timed({ times: [0, 3, 8, 16] }), /^1 invalid: robot 0 moves at 2, over its maxSpeed/);
});

Deno.test("plan writes trajectories that verify reads, and verify says what it proved of a contact", () =>
  withTempDir(async (cwd) => {
    await Deno.writeTextFile(`${cwd}/free.json`, JSON.stringify(PROBLEM));
    await harrier(["plan", "free.json", "--shorten", "0", "--out", "r.csv"], { cwd });
    assert.match(await Deno.readTextFile(`${cwd}/r.csv`), /^robot,t,x,y,angle\n0,0,-5,0,0\n/);
    assert.match(
      (await harrier(["verify", "free.json", "r.csv"], { cwd })).stdout,
      /^valid: 1 trajectory .*\n.*makespan/,
    );

    const obstacles = [{ disc: 1, pose: [-7, 0], name: "dock" }, { disc: 1, pose: [7.1, 0] }];
    await Deno.writeTextFile(`${cwd}/docked.json`, JSON.stringify({ ...PROBLEM, obstacles }));
    await Deno.writeTextFile(`${cwd}/r.path`, "-5 0 0\n5 0 0\n");
    assert.deepEqual((await harrier(["verify", "docked.json", "r.path"], { cwd })).stdout.split("\n"), [
      "valid: 2 waypoints from start to goal, in bounds, all bodies stay at least 0.25 apart, except:",
      '  at the start, robot 0 and obstacle 0 ("dock") touch; on the first edge they are apart except within 0.0005 of travel from where they touch',
      "  at the goal, robot 0 and obstacle 1 are 0.1 apart; on the last edge they come no nearer than at an end",
      "",
    ]);
  }));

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
