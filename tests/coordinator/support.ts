import { setTimeout as delay } from "node:timers/promises";
import { Dispatcher } from "../../coordinator/dispatch/dispatcher.ts";
import { PROTOCOL_VERSION } from "../../coordinator/protocol/mod.ts";
import { Scheduler } from "../../coordinator/dispatch/scheduler.ts";
import { StoreWriter } from "../../coordinator/store/writer.ts";
import { makeCell, problemHash } from "../../experiments/campaigns/ids.ts";
import { loadProblem } from "../../problems/load.ts";
import { PLANNER_REVISION } from "../../planner/model/result.ts";
import { harrierCommand, withTempDir } from "../support/cli.ts";

const problem = await loadProblem("cradle-9");
export const MODEL = { info: { name: "cradle-9", hash: problemHash(problem) }, problem };

export const FIGURES = {
  solved: true,
  stop: "solved",
  firstPathSeconds: 0.001,
  seconds: 0.001,
  iterations: 7,
  steered: 5,
  nodes: 6,
  rawLength: 3.5,
  length: 3.25,
  lengthOverTime: [[0.001, 3.5]],
};

export const cellOf = (delta, more = {}) =>
  makeCell(MODEL.info.hash, { algorithm: "harf-c", delta, ...more });
export const blockOf = (cell, seeds, firstSeed = 1) => ({ cell, stage: "grid", firstSeed, seeds });
export const runOf = (cell, seed, more = {}) => (
  { cellId: cell.id, seed, worker: "w", cpu: "c", revision: "1", ...FIGURES, ...more }
);

export function campaignOf(...blocks) {
  return {
    name: "test",
    models: [MODEL],
    notices: [],
    schedule: () => ({ blocks, complete: true, laterTasks: 0 }),
  };
}

/** Numbers that do not compress. */
export function noisyPath(waypoints, robots) {
  const pose = () => Array.from({ length: 7 }, Math.random);
  return Array.from({ length: waypoints }, () => Array.from({ length: robots }, pose));
}

export async function until(condition) {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await delay(20)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`never true: ${condition}`);
}

/** Builds the requests of one worker, which by default is idle and holds nothing. */
export function requestsOf(name, threads = 1) {
  let sequence = 0;
  return (fields = {}) => ({
    protocol: PROTOCOL_VERSION,
    revision: PLANNER_REVISION,
    worker: { id: name, name, cpu: "test", threads },
    sequence: sequence++,
    idle: threads,
    started: [],
    queued: [],
    results: [],
    failures: [],
    leaving: false,
    ...fields,
  });
}

export const reportOf = ({ lease, cellId, seed }, figures = {}) => (
  { lease, cellId, seed, figures: { ...FIGURES, ...figures } }
);

/** A dispatcher on a real store, with ten-second leases and a clock that only `tick` moves. */
export async function openDispatcher(dir, campaign, retryFailed = false) {
  const store = await StoreWriter.open(dir);
  const dispatcher = new Dispatcher(store, await Scheduler.start(campaign, store, { retryFailed }), 10);
  return Object.assign(dispatcher, {
    view: store,
    [Symbol.asyncDispose]: () => store[Symbol.asyncDispose](),
  });
}

export function withDispatcher(campaign, body) {
  return withTempDir(async (dir) => {
    await using dispatcher = await openDispatcher(dir, campaign);
    await body(dispatcher);
  });
}

/** A process whose output so far can be read while it runs. Disposal kills it. */
export function watched(command) {
  const child = command.spawn();
  const process = {
    child,
    output: "",
    says: (pattern) => until(() => process.output.match(pattern)),
    async [Symbol.asyncDispose]() {
      try {
        child.kill("SIGKILL");
      } catch { /* It has ended already. */ }
      await process.ended;
    },
  };
  const collect = async (stream) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) process.output += text;
  };
  process.ended = Promise.all([child.status, collect(child.stdout), collect(child.stderr)]).then((
    [{ code }],
  ) => code);
  return process;
}

export const start = (...args) => watched(harrierCommand(args));
