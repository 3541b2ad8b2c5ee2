import assert from "node:assert/strict";
import { join } from "node:path";
import { loadProblem } from "../../problems/load.ts";
import { readMesh } from "../../problems/meshes/read.ts";
import { robotCenter } from "../../problems/omplapp/robot_center.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { harrier, withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { assertNear, refused } from "./samples.ts";
import { checkEnds } from "../../experiments/campaigns/trials.ts";

const options = { ignore: lacks("ompl-resources") };
const resource = (name: string) => join(Deno.env.get("OMPL_RESOURCES")!, name);

function overlapsAtGoal(problem: Problem) {
  const [robot] = problem.robots;
  const parked = { ...problem, robots: [{ ...robot, start: robot.goal }] };
  const verdict = verifyPath(parked, [[robot.goal], [robot.goal]], { clearance: 0 });
  return !verdict.valid && /overlap/.test(verdict.reason);
}

Deno.test("OMPL.app's robots are centred where OMPL.app centres them", options, async () => {
  const centers = {
    cubicles: [-4.958, -40.62, 70.565],
    Twistycool: [270.404, 160.656, -297.824],
    alpha: [-21.91, -11.107, -14.136],
  };
  for (const [name, center] of Object.entries(centers)) {
    const { parts } = await readMesh(resource(`3D/${name}_robot.dae`), { toYUp: true });
    assertNear(robotCenter(parts), center, 1e-3);
  }
});

Deno.test(
  "each of OMPL.app's problems can be planned, or is refused for a true reason",
  options,
  async (test) => {
    const names = ["2D", "3D"].flatMap((folder) =>
      Array.from(Deno.readDirSync(resource(folder)), ({ name }) => `${folder}/${name}`)
    );
    assert.ok(names.includes("3D/cubicles.cfg"));
    for (const name of names.filter((name) => name.endsWith(".cfg")).sort()) {
      await test.step(name, async () => {
        const text = await Deno.readTextFile(resource(name));
        const meshes = Array.from(
          text.matchAll(/^(?:robot|world) *= *(\S+)/gm),
          ([, mesh]) => name.slice(0, 3) + mesh,
        );
        const missing = meshes.find((mesh) => !names.includes(mesh));
        const loading = () => loadProblem(resource(name));
        if (/^control *=/m.test(text)) await refused(loading, /control = \w+ needs dynamics/);
        else if (missing) await refused(loading, new RegExp(`${missing}: cannot read: no such file`));
        else {
          const problem = await loading();
          // Its goal is refused only if the independent checker, asked for no clearance at all, finds overlap too.
          if (name === "3D/escape.cfg" && overlapsAtGoal(problem)) {
            await refused(() => checkEnds(compileScene(problem)), /the goal is in collision/);
          } else checkEnds(compileScene(problem));
        }
      });
    }
  },
);

for (
  const [problem, algorithm] of [["cubicles", "rrt-c"], ["cubicles", "harf-c"], [
    "2D/Maze_planar.cfg",
    "rrt-c",
  ]]
) {
  Deno.test(`${algorithm} solves ${problem}, and its .path file verifies`, options, async () => {
    await withTempDir(async (cwd) => {
      const source = problem === "cubicles" ? problem : resource(problem);
      const planned = await harrier([
        "plan",
        source,
        "--algorithm",
        algorithm,
        "--shorten",
        "0",
        "--time-limit",
        "300",
        "--out",
        "a.path",
      ], { cwd });
      assert.equal(planned.code, 0, planned.stderr);
      assert.match((await harrier(["verify", source, "a.path"], { cwd })).stdout, /^valid/);
    });
  });
}
