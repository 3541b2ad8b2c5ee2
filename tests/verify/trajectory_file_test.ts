import assert from "node:assert/strict";
import type { Path } from "../../planner/model/problem.ts";
import { arrivals, earliestTimes } from "../../planner/model/schedule.ts";
import { Random } from "../../planner/sampling/random.ts";
import { verifyTrajectories } from "../../planner/verify/mod.ts";
import { legAt, trackArrivals } from "../../planner/model/trajectory.ts";
import { parseTrajectories } from "../../problems/trajectory/csv_reader.ts";
import { formatTrajectories } from "../../problems/trajectory/csv_writer.ts";
import { poseBetween } from "../support/shape_distance.ts";
import { problemFor } from "./support.ts";

const PAIR = problemFor([{ disc: 1 }, { disc: 1 }], [[[0, 0], [5, 5]]]);
PAIR.robots[0].name = "=cart";
PAIR.robots[1].name = "fork, lift";
const TRACKS = [{ times: [0, 1.5], poses: [[0, 0], [1.25, 0]] }, { times: [0], poses: [[5, 5]] }];

function write(path: Path, times: number[]) {
  return formatTrajectories(problemFor(path[0].map(() => ({ disc: 1 })), path), path, times).trim().split(
    "\n",
  );
}

Deno.test("a robot has a row only where its velocity changes, and none after it arrives", () => {
  const path = [[0, 5], [0.1, 5], [0.3, 5], [0.3, 5], [0.3, 6], [0.4, 6]].map((
    [a, b],
  ) => [[a, 0], [b, 9], [7, 7]]);
  assert.deepEqual(write(path, [0, 0.1, 0.3, 1, 2, 3]), [
    "robot,t,x,y",
    ...["0,0,0,0", "0,0.3,0.3,0", "0,2,0.3,0", "0,3,0.4,0"],
    ...["1,0,5,9", "1,1,5,9", "1,2,6,9"],
    "2,0,7,7",
  ]);
});

Deno.test("a last pose that only spells the same turn in another way is no later arrival", () => {
  const spellings = [[[0.5], [0.5 + 2 * Math.PI]], [[0, 0, 0, 0.6, 0.8], [0, 0, 0, -0.6, -0.8]]];
  for (const [turn, again] of spellings) {
    const path = [[[0, 0, ...turn]], [[1, 0, ...turn]], [[1, 0, ...again]]];
    assert.deepEqual(write(path, [0, 1, 9]).slice(1).map((row) => row.split(",")[1]), ["0", "1"]);
  }
});

Deno.test("a steady spin keeps the rows that its short arcs need, and a gentle curve is not cut", () => {
  const steps = Array.from({ length: 9 }, (_, step) => step);
  const angles = write(steps.map((step) => [[0, 0, step]]), steps).slice(1).map((row) =>
    Number(row.split(",")[4])
  );
  assert.ok(
    angles.length < 9 && angles.slice(1).every((angle, at) => angle - angles[at] < Math.PI),
    String(angles),
  );
  const many = Array.from({ length: 1000 }, (_, step) => step);
  assert.ok(write(many.map((step) => [[step / 100, 1e-10 * step * step]]), many).length > 100);
});

Deno.test("trajectories that are read back are the path's motion, with its makespan and flowtime (seed 5)", () => {
  const random = new Random(5),
    pose = () => {
      const values = [9 * random.uniform(), random.uniform(), random.uniform(), 0, 0, 0, 0];
      random.rotation(values, 3);
      return values;
    };
  const path: Path = [[pose(), pose(), pose()]];
  while (path.length < 60) {
    const from = path.at(-1)!, to = from.map((stay) => random.uniform() < 0.4 ? pose() : stay);
    path.push(from.map((a, k) => a === to[k] ? a : poseBetween(a, to[k], 0.3)), to);
  }
  const problem = problemFor(Array(3).fill({ disc: 1 }), path), times = earliestTimes(problem, path);
  const tracks = parseTrajectories(formatTrajectories(problem, path, times), problem);
  assert.deepEqual(trackArrivals(tracks), arrivals(path, times));
  tracks.forEach((track, robot) => {
    assert.ok(track.times.length < 30);
    times.forEach((time, step) => {
      const leg = legAt(track, time),
        share = Math.min(1, (time - track.times[leg]) / (track.times[leg + 1] - track.times[leg]));
      const read = poseBetween(track.poses[leg], track.poses[leg + 1], share);
      assert.ok(read.every((value, k) => Math.abs(Math.abs(value) - Math.abs(path[step][robot][k])) < 1e-9));
    });
  });
});

Deno.test("a table is read as other programs and spreadsheets save it", () => {
  for (
    const text of [
      "robot,t,x,y\n1,0,5,5\n0,1.5,1.25,0\n\n0,0,0,0\n0,0,0,0\n",
      "sep=;\nRun of Monday\n Robot ; T ; X ; Y ;\n0;0;0;0;\n0;1,5;1,25;0;\n;;;;\n1;0;5;5;\n",
      "note\tx\ty\ttime\tagent\na\t0\t0\t0\t0.0\nb\t1.25\t0\t1.5\t0.0\n# parked\nc\t5\t5\t0\t1.0\n",
      `"robot","t","x","y"\n'=cart,0,0,0\n=cart,1.5,1.25,0\nrobot,t,x,y\n"fork, lift",0,5,5\n`,
    ]
  ) assert.deepEqual(parseTrajectories(text, PAIR), TRACKS, text);
  assert.deepEqual(parseTrajectories("robot,t,x,y\n0,0,0,0\n1,3,5,5", PAIR)[1].times, [0, 3]);
});

Deno.test("a table that does not fit is refused with its line", () => {
  const cases: [string, RegExp][] = [
    ["0,0,0,0", /expected a header line with the columns robot, t, x, y/],
    ["robot,t,x\n", /line 1: the column y is missing/],
    ["robot,t,x,y,theta\n", /the column angle is of another space/],
    ["robot,t,x,y,x\n", /the column x is given twice/],
    ["robot,t,x,y\n0,0,0,0\n", /robot 1 \("fork, lift"\) has no row/],
    ["robot,t,x,y\n1,0,0,0\n2,0,5,5\n", /line 3: expected every robot by its number, 0 to 1.*got "2"/],
    ["robot,t,x,y\n0,0,0,5,0\n", /line 2: 5 values stand under 4 columns/],
    ["robot,t,x,y\n0,0,0\n", /line 2: expected a number/],
    ["robot,t,x,y\n0,-1,0,0\n", /line 2: t must be 0 or more/],
    ["robot,t,x,y\n0,0,0,0\n0,0,1,0\n", /line 3: robot 0 .* another pose for t = 0 on line 2/],
    ['robot,t,x,y\n"0,0,0,0\n', /malformed CSV/],
  ];
  for (const [text, message] of cases) {
    assert.throws(() => parseTrajectories(text, PAIR), { name: "InputError", message });
  }
});

Deno.test("far from the origin, rounding does not excuse a table that stops short, strays or hurries", () => {
  const at = (x: number, y = 5) => [500_000 + x, 4_000_000 + y];
  const problem = {
    ...problemFor([{ disc: 1 }], [[at(2)], [at(8)]]),
    bounds: { min: at(0, 0), max: at(10, 10) },
    clearance: 1,
  };
  const reason = (times: number[], ...poses: number[][]) => {
    const verdict = verifyTrajectories(problem, [{ times, poses }], { rounded: true });
    return verdict.valid ? "valid" : verdict.reason;
  };
  assert.equal(reason([0, 6], at(2), at(8.0005)), "valid");
  assert.match(reason([0, 6], at(2), at(7.9)), /0\.1 away from its goal/);
  assert.match(reason([0, 9, 18], at(2), at(5, 9.5), at(8)), /out of bounds/);
  assert.match(reason([0, 5], at(2), at(8)), /over its maxSpeed/);
  assert.equal(reason([0, 1e6, 1e6 + 6], at(2), at(2), at(8)), "valid");
  assert.match(reason([0, 1e6, 1e6 + 5], at(2), at(2), at(8)), /over its maxSpeed/);
});

Deno.test("times that a clock stamped count from the earliest", () => {
  const text = "robot,t,x,y\n0,1766212345.25,0,0\n0,1766212346.75,1.25,0\n1,1766212345.25,5,5";
  assert.deepEqual(parseTrajectories(text, PAIR), TRACKS);
});
