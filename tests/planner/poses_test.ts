import assert from "node:assert/strict";
import { glMatrix, quat } from "../../libraries/gl_matrix.ts";
import { Arena } from "../../planner/kernels/arena.ts";
import { pathLength } from "../../planner/model/length.ts";
import { Random } from "../../planner/sampling/random.ts";
import { emptyFleet, spaceOf } from "./scenes.ts";

glMatrix.setMatrixArrayType(Float64Array as never);

const turnBetween = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  pathLength([a, b].map((q) => [[0, 0, 0, ...Array.from(q)]]));

Deno.test("the pose kernel's turns, distances and slerps match plain trigonometry at every angle (seed 1)", () => {
  using arena = Arena.borrow();
  const random = new Random(1), { space, start, goal } = spaceOf(arena, emptyFleet(random, "se3", 1));
  const direction = arena.allocate(space.directionSize), between = arena.allocate(space.size);
  const rotationOf = (config: number) => space.load(config)[0].slice(3);
  for (let trial = 0; trial < 2000; trial++) {
    const angle = trial % 2 ? random.logUniform(1e-9, 30) : Math.PI * random.uniform(),
      fraction = random.uniform();
    space.sample(random, start);
    arena.f64.fill(0, direction, direction + 3);
    random.onSphere(arena.f64, direction + 3, 3, 1);
    const axis = arena.f64.slice(direction + 3, direction + 6);
    const turned = (by: number) =>
      quat.multiply(quat.create(), quat.setAxisAngle(quat.create(), axis, by), rotationOf(start));
    const shortWay = angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

    space.move(start, direction, angle, goal);
    assert(turnBetween(rotationOf(goal), turned(angle)) < 2e-14, `turn by ${angle}`);
    assert(
      Math.abs(space.distance(start, goal, Infinity) - Math.abs(shortWay)) < 2e-14,
      `distance at ${angle}`,
    );
    space.interpolate(start, goal, fraction, between);
    assert(turnBetween(rotationOf(between), turned(fraction * shortWay)) < 2e-14, `slerp at ${angle}`);
  }
});
