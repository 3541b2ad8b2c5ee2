// Makes a command of a planner's module. Each task is two lines: one to prepare, off the clock, and one to go.
import nodeConsole from "node:console";
import process from "node:process";
import { pathToFileURL } from "node:url";
import type { Scene } from "../../planner/bodies/rigid/scene.ts";
import { Arena } from "../../planner/kernels/arena.ts";
import type { MetricSettings } from "../../planner/model/settings.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { printLine, readLines } from "../lines.ts";
import type { PlannerAnswer, PlannerTask } from "../task.ts";
import { ModuleEnds } from "./ends.ts";
import { deadlineSignal, makeTools } from "./tools.ts";
import { complete } from "../../planner/timing/work.ts";

type Preparation = Pick<PlannerTask, "seed" | "timeLimit" | "parameters"> & MetricSettings & {
  problem: string;
};

const KEPT_SCENES = 8;
const scenes = new Map<string, Scene>();

function sceneOf(file: string, text: string): Scene {
  const scene = scenes.get(file) ?? compileScene(JSON.parse(text));
  scenes.delete(file);
  if (scenes.size >= KEPT_SCENES) scenes.delete(scenes.keys().next().value!);
  scenes.set(file, scene);
  return scene;
}

/** JSON would make an object of a typed array. */
function plainAnswer(answer: PlannerAnswer): PlannerAnswer {
  if (typeof answer !== "object" || answer === null || !("path" in answer)) {
    throw new TypeError(
      `the module must return {path}, with null for none, not ${Deno.inspect(answer).slice(0, 100)}`,
    );
  }
  const plain = (value: unknown): unknown =>
    ArrayBuffer.isView(value)
      ? Array.from(value as Float64Array)
      : Array.isArray(value)
      ? value.map(plain)
      : value;
  return { ...answer, path: plain(answer.path ?? null), times: plain(answer.times) } as PlannerAnswer;
}

// Standard output carries the answers.
// Checked together with the browser's modules, this import takes the type of their console, which lacks the class.
const { Console } = nodeConsole as unknown as { Console: new (out: typeof process.stderr) => typeof console };
globalThis.console = new Console(process.stderr);
const { default: planner } = await import(pathToFileURL(Deno.args[0]).href);
if (typeof planner !== "function") throw new TypeError("the module's default export must be a function");

// Without a timer, Deno would exit on a promise that never settles. That is a hang, and the supervisor's to end.
const alive = setInterval(() => {}, 2 ** 30);
const lines = readLines(Deno.stdin.readable);
for await (const line of lines) {
  const { problem: file, rotationWeight, metric, ...task }: Preparation = JSON.parse(line);
  const text = Deno.readTextFileSync(file), problem = JSON.parse(text);
  using arena = Arena.borrow();
  const scene = sceneOf(file, text), tools = makeTools(arena, scene, { rotationWeight, metric }, task.seed);
  printLine("{}");
  await lines.next();
  using deadline = deadlineSignal(task.timeLimit);
  const { signal } = deadline;
  try {
    // Departures are on its clock, as they are on that of Harrier's planners.
    const ends = complete(ModuleEnds.of(scene), () => signal.throwIfAborted());
    const answer = await planner({ ...task, ...tools, ...ends.offered, problem, signal });
    printLine(JSON.stringify(ends.complete(plainAnswer(answer))));
  } catch (error) {
    if (!signal.aborted || error !== signal.reason) throw error;
    printLine(JSON.stringify({ path: null }));
  }
}
clearInterval(alive);
