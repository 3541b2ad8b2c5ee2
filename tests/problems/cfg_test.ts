import assert from "node:assert/strict";
import { boundingBox } from "../../problems/meshes/geometry.ts";
import { harrier } from "../support/cli.ts";
import { assertNear, brick, collada, load, obj, refused, utf16 } from "./samples.ts";

const asset = "<up_axis>Z_UP</up_axis>";
const MESHES = {
  "robot.dae": collada(brick([10, 20, 30], [12, 24, 36]), { asset }),
  "world.dae": collada(brick([0, 1, 2], [3, 4, 5]), { asset }),
};

const PLANAR = `[problem]
name = Yard
robot = robot.dae
world = world.dae
start.x = -5
start.y = 0
start.theta = 0
goal.x = 8
goal.y = 1.5
goal.theta = 1.5
`;

const SPATIAL = `${PLANAR}start.z = 0
goal.z = 2
goal.axis.x = 0
goal.axis.y = 2
goal.axis.z = 0
volume.min.x = -10
volume.min.y = -11
volume.min.z = -12
volume.max.x = 10
volume.max.y = 11
volume.max.z = 12

[planner]
rrt=
rrt=
`;

const loadCfg = (text: string | Uint8Array, meshes = MESHES) => load({ "a.CFG": text, ...meshes });
const corners = ({ mesh }) => Object.values(boundingBox(mesh.vertices)).flat();

Deno.test("a spatial .cfg has its meshes turned Y-up, its robot centred, and its turns as quaternions", async () => {
  const { name, space, bounds, robots: [robot], obstacles: [world] } = await loadCfg(SPATIAL);
  assert.deepEqual([name, space, bounds], ["Yard", "se3", { min: [-10, -11, -12], max: [10, 11, 12] }]);
  assertNear(corners(world), [0, 2, -4, 3, 5, -1]);
  assertNear(corners(robot.shape), [-1, -3, -2, 1, 3, 2]);
  assert.deepEqual(robot.start, [-5, 0, 0, 0, 0, 0, 1]);
  assertNear(robot.goal, [8, 1.5, 2, 0, Math.sin(0.75), 0, Math.cos(0.75)]);
});

Deno.test("a planar robot keeps its height, and without a volume the bounds hold the world and both ends", async () => {
  const { space, bounds, robots: [robot] } = await loadCfg(PLANAR);
  assert.deepEqual([space, bounds, robot.goal], ["se2", { min: [-5, 0], max: [8, 5] }, [8, 1.5, 1.5]]);
  assertNear(corners(robot.shape), [-1, -3, -24, 1, 3, -20]);
});

Deno.test("a vertex counts toward the robot's centre once for each face direction that meets there", async () => {
  const pyramid = {
    points: [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0], [0, 0, 8]],
    faces: [[3, 2, 1, 0], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
  };
  const { robots } = await loadCfg(SPATIAL.replace("robot.dae", "robot.obj"), {
    ...MESHES,
    "robot.obj": obj(pyramid),
  });
  // The apex is 4 of the 16 listed vertices.
  assertNear(corners(robots[0].shape), [-1, -1, -2, 1, 1, 6]);
});

Deno.test("a .cfg may set the clearance", async () => {
  assert.equal((await loadCfg(`${PLANAR}clearance = 0.25`)).clearance, 0.25);
  await refused(() => loadCfg(`${PLANAR}clearance = 0`), /clearance must be more than 0/);
});

Deno.test("a .cfg reads the same with UTF-16, CRLF, comments, quotes and upper case", async () => {
  const typed = SPATIAL.replace(/^[[\w.]+/gm, (key) => key.toUpperCase()).replace(/= (.*)/g, '= "$1" # note');
  assert.deepEqual(
    await loadCfg(utf16(`\uFEFF; a yard\n${typed}`.replaceAll("\n", "\r\n"))),
    await loadCfg(SPATIAL),
  );
});

Deno.test("a .cfg that needs dynamics, or is ambiguous or incomplete, is refused with the cause", async () => {
  const cases: [string, RegExp][] = [
    [`${PLANAR}control = dynamic_car`, /a\.CFG: line 11: control = dynamic_car needs dynamics/],
    [`${PLANAR}goal.x = 9`, /line 11: goal\.x is given twice, first on line 8/],
    [`${PLANAR}gaol.z = 9`, /line 11: unknown key "gaol\.z"/],
    [`${PLANAR}goal.z = 9`, /start\.z is missing/],
    [`${PLANAR}volume.min.x = 0`, /volume\.min\.y is missing/],
    [PLANAR.replace("1.5", "1,5"), /line 9: expected a number, got "1,5"/],
    [PLANAR.replace("world.dae", "gone.dae"), /a\.CFG: world: .*gone\.dae: cannot read/],
    [SPATIAL.replace("axis.y = 2", "axis.y = 0"), /goal\.axis is zero/],
    [SPATIAL.replace("min.z = -12", "min.z = 13"), /volume\.min\.z is above volume\.max\.z/],
    ["[planner]\nrrt=", /has no \[problem\] section/],
  ];
  for (const [text, message] of cases) await refused(() => loadCfg(text), message);
});

Deno.test("cubicles without OMPL.app's files says where to get them", async () => {
  const { code, stderr } = await harrier(["plan", "cubicles"], { env: { OMPL_RESOURCES: "" } });
  assert.equal(code, 2);
  assert.match(stderr, /github\.com\/ompl\/omplapp and set OMPL_RESOURCES/);
});
