// A supervisor is the process between a worker's thread and one planner. It holds the clock and the limits, and
// does nothing else, so it is never too busy for them. When its standard input closes, as it does however its
// client dies, it ends the planner with all that it started, and removes their folder.
import { join } from "node:path";
import { printLine, readLines } from "../lines.ts";
import { nowSeconds, PauseWatch } from "../time_keeping.ts";
import { adoptOrphans, CpuMeter, killAll } from "./descendants.ts";
import type { Reply, Request } from "./messages.ts";
import { type Launch, PlannerProcess } from "./planner_process.ts";
import { unpack } from "./unpack.ts";

/** Loading is off the clock, up to the time limit or at least this long. */
const SETTLE_SECONDS = 5;
const PREPARE_SECONDS = 30;

const root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "harrier-planner-" }));
const problems = join(root, "problems");
const pauses = new PauseWatch();
const cpu = new CpuMeter();
let launch: Launch | undefined;
let planner: PlannerProcess | undefined;
let leaving = false;

function reply(message: Reply, answer?: Uint8Array): void {
  if (!leaving) printLine(JSON.stringify(message), ...answer ? [answer] : []);
}

async function start(
  { program, ...rest }: Launch,
  { seconds, memoryLimit, prepare }: Request,
): Promise<PlannerProcess> {
  try {
    planner = new PlannerProcess({ program, ...rest });
  } catch (error) {
    const missing = error instanceof Deno.errors.NotFound;
    const cause = missing ? "no such program" : (error as Error).message.replace(/^.*: | \(os error.*/g, "");
    throw new Error(`cannot start ${program.replace(`${rest.cwd}/`, "./")}: ${cause}`);
  }
  reply({ group: planner.pid });
  planner.memoryLimit = memoryLimit;
  if (!prepare) await planner.settle(Math.max(SETTLE_SECONDS, seconds));
  return planner;
}

async function attempt(request: Request): Promise<void> {
  // One that takes a line to prepare has rested when it answers that.
  if (planner?.isOver || !request.prepare) await planner?.rest();
  if (leaving) return;
  const isWarm = planner?.isOver === false;
  const process = isWarm ? planner! : await start(launch!, request);
  process.memoryLimit = request.memoryLimit;
  if (isWarm) process.takeStderr();
  const pausedBefore = pauses.read();
  let exchange = request.prepare
    ? await process.exchange(request.prepare, PREPARE_SECONDS + request.seconds)
    : undefined;
  cpu.restart();
  const before = nowSeconds();
  // Any answer but `{}` is a refusal, which takes the place of the result.
  if (!exchange || ("answer" in exchange && exchange.answer.length === "{}".length)) {
    exchange = await process.exchange(request.line, request.seconds);
  }
  if ("left" in exchange && exchange.left && isWarm && !request.prepare) return attempt(request);
  const seconds = ("at" in exchange ? exchange.at : nowSeconds()) - before;
  reply({
    seconds: Math.max(0, seconds),
    cpuSeconds: cpu.lap(),
    paused: pauses.read() > pausedBefore,
    stderr: process.takeStderr().replaceAll(`${launch!.cwd}/`, ""),
    mishap: "mishap" in exchange ? exchange.mishap : undefined,
  }, "answer" in exchange ? exchange.answer : undefined);
}

async function serve(line: string): Promise<void> {
  if (!launch) {
    launch = await unpack(JSON.parse(line), join(root, "planner"));
    Deno.mkdirSync(problems);
    return reply({ problems });
  }
  const request: Request = JSON.parse(line), { write, remove } = request;
  if (remove) await Deno.remove(join(problems, remove)).catch(() => {});
  if (write) Deno.writeTextFileSync(join(problems, write.name), write.text, { mode: 0o400 });
  await attempt(request);
}

async function leave(): Promise<void> {
  if (leaving) return;
  leaving = true;
  await killAll(planner?.isOver === false ? planner.pid : undefined);
  await Deno.remove(root, { recursive: true }).catch(() => {});
  Deno.exit();
}

adoptOrphans();
// The workers' token is no business of a planner's.
Deno.env.delete("HARRIER_TOKEN");
for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"] as const) Deno.addSignalListener(signal, leave);
try {
  // A request is not awaited, so that the end of the input is seen at once.
  for await (const line of readLines(Deno.stdin.readable)) {
    serve(line).catch((error) => reply({ unable: error.message })).catch(leave);
  }
} finally {
  await leave();
}
