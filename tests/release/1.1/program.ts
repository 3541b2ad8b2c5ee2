/** A user's program, written against release 1.1. It must go on compiling and running as it is. */
import assert from "node:assert/strict";
import {
  type GeneralProblem,
  type GeneralRobot,
  type GoalRegion,
  InputError,
  loadProblem,
  type Path,
  pathLength,
  plan,
  type PlannerAnswer,
  type PlanResult,
  type Pose,
  type Problem,
  type RotationFreedom,
  type Settings,
  type Shape,
  startGoalDistance,
  type StopReason,
  type Tether,
  verifyPath,
} from "../../../mod.ts";
import { SWAP } from "../support.ts";
import { assertNear, DETOUR } from "./support.ts";

const swap: Problem = { ...SWAP, format: 1, space: "r2" };
const region: GoalRegion = { position: [8, 2], radius: 1 };
const triangle: Shape = { polygon: [[0, 0], [0.5, 0], [0, 0.5]] };
const robots: GeneralRobot[] = [
  { shape: triangle, start: [1, 2, 0], goal: region, maxSpeed: 2, maxTurnRate: 1 },
  { shape: { disc: 0.3 }, start: [1, 4, 0] },
];
const tether: Tether = { robots: [0, 1], points: [[0, 0], [0, 0]], length: 7 };
const loose: GeneralProblem = { ...swap, space: "se2", robots, obstacles: [], tethers: [tether] };

const _stops: StopReason[] = ["no-way", "invalid-path", "crashed"];
const _freedoms: RotationFreedom[] = ["free", "yaw", "none"];
const _answers: PlannerAnswer[] = [{ path: null }, {
  path: DETOUR,
  times: [0],
  metrics: { a: 1 },
  seconds: 1,
}];

/** Plans, and has the path and its times verified. */
async function solve(problem: GeneralProblem, settings: Partial<Settings> = {}): Promise<PlanResult> {
  const result = await plan(problem, { shortenAttempts: 5, ...settings });
  const times: number[] | undefined = result.times;
  assert(result.solved);
  assert.deepEqual([times?.length, times?.[0]], [result.path.length, 0]);
  assert(verifyPath(problem, result.path, { times }).valid);
  return result;
}

export async function readsGeneralProblems(): Promise<void> {
  const general: GeneralProblem = await loadProblem<GeneralProblem>("warehouse");
  const goal: Pose | GoalRegion | undefined = general.robots[0].goal;
  const tethers: Tether[] = general.tethers ?? [];
  assert.deepEqual([general.robots.length, Array.isArray(goal), tethers], [120, true, []]);
  const posed: Problem = await loadProblem("nails");
  const pose: Pose = posed.robots[0].goal;
  assert.deepEqual([posed.robots.length, pose.length], [1, 7]);
}

export async function plansForLooseGoalsAndTethers(): Promise<void> {
  const { path, length } = await solve(loose);
  const [x, y] = path.at(-1)![0];
  assert(Math.hypot(x - 8, y - 2) <= 1 + 1e-9);
  assertNear(length, pathLength(path));
  assert(startGoalDistance(loose) > 0);
  const alone: Path = [[[1, 2, 0], [1, 4, 0]], [[8.5, 2, 0], [1, 4, 0]]];
  assert.equal(verifyPath(loose, alone).valid, false);
  assert.equal(verifyPath({ ...loose, tethers: [] }, alone).valid, true);
}

export async function limitsTurning(): Promise<void> {
  const bounds = { min: [0, 0, 0], max: [9, 9, 9] };
  const start: Pose = [1, 1, 1, 0, 0, 0, 1], goal: Pose = [8, 8, 8, 0, 0, 0.6, 0.8];
  const turning = (rotation: RotationFreedom): GeneralProblem => (
    { ...swap, space: "se3", bounds, obstacles: [], robots: [{ shape: triangle, start, goal, rotation }] }
  );
  await solve(turning("yaw"));
  await assert.rejects(plan(turning("none")), InputError);
}

export async function namesThePlannersAndObjectives(): Promise<void> {
  const picked: string = (await solve(swap, { algorithm: "auto" })).settings.algorithm;
  assert.notEqual(picked, "auto");
  for (const algorithm of [picked, "crowd", "slide", "slide-c"]) {
    assert.equal((await solve(swap, { algorithm })).settings.algorithm, algorithm);
  }
  for (const objective of ["length", "makespan", "flowtime"] as const) {
    const result = await solve(swap, { algorithm: "crowd", objective });
    const costs: (number | null | undefined)[] = [result.makespan, result.flowtime];
    assert.equal(result.settings.objective, objective);
    assert(costs[0]! > 8 && costs[1]! > costs[0]! && costs[1]! <= 2 * costs[0]!, String(costs));
  }
}

export function verifiesTimes(): void {
  assert.equal(verifyPath(swap, DETOUR, { times: [0, 4, 12, 16] }).valid, true);
  assert.equal(verifyPath(swap, DETOUR, { times: [0, 2, 6, 8] }).valid, false);
  const verdict = verifyPath(swap, [DETOUR[0], DETOUR[1], DETOUR[3]]);
  assert(!verdict.valid && verdict.fault);
  const reason: string = verdict.reason, edge: number = verdict.fault.edge;
  const fraction: number = verdict.fault.fraction, bodies: number[] = verdict.fault.bodies;
  assert(reason.length > 0 && fraction > 0 && fraction < 1);
  assert.deepEqual([edge, bodies.length], [1, 2]);
}

export async function readsContacts(): Promise<void> {
  const touching: Problem = { ...swap, robots: [{ shape: { disc: 0.5 }, start: [3.5, 5], goal: [1, 5] }] };
  const result = await solve(touching), verdict = verifyPath(touching, result.path);
  assert(verdict.valid);
  for (const contacts of [result.contacts, verdict.contacts]) {
    assert.equal(contacts?.length, 1);
    const end: "start" | "goal" = contacts![0].end, bodies: [number, number] = contacts![0].bodies;
    const gap: number = contacts![0].gap, edges: number = contacts![0].edges;
    assert.deepEqual([end, bodies, gap, edges > 0], ["start", [0, 1], 0, true]);
  }
}

export async function readsStragglers(): Promise<void> {
  const wall = { box: { min: [4, -1], max: [6, 11] } };
  const result = await plan({ ...swap, robots: [swap.robots[0]], obstacles: [wall] }, { algorithm: "crowd" });
  assert.deepEqual([result.solved, result.stop, result.path], [false, "no-way", []]);
  const [straggler] = result.stragglers!;
  const robot: number = straggler.robot, pose: Pose = straggler.pose;
  const alone: boolean | undefined = straggler.alone;
  assert.deepEqual([robot, pose.length, alone], [0, 2, true]);
}
