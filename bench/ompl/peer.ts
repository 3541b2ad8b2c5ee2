import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import type { Path, Problem } from "../../planner/model/problem.ts";
import { buildPeer } from "./build.ts";
import { problemText } from "./problem_text.ts";

/** OMPL's own default: states are checked every hundredth of the space's extent. */
export const DEFAULT_RESOLUTION = 0.01;

export interface PeerSettings {
  /** `sum` is OMPL's distance in a compound space, `rms` the paper's. They are one for discs. */
  metric: "sum" | "rms";
  /** As a fraction of the space's extent. OMPL's default is 0.2. */
  range: number;
  resolution: number;
}

/** One search for a first path. Without a path, `seconds` is infinite and `cpuSeconds` is what it spent. */
export interface Trial {
  seconds: number;
  cpuSeconds: number;
  path: Path;
}

export interface Peer extends AsyncDisposable {
  /** The same settings and seed give the same path. Seeds start at 1. */
  run(settings: PeerSettings, seed: number, timeLimit: number): Promise<Trial>;
}

/** One process for all runs on a problem, so that OMPL too is timed warm and with its geometry built. */
export async function startPeer(problem: Problem): Promise<Peer> {
  const input = problemText(problem);
  const child = spawn(await buildPeer());
  const closed = once(child, "close");
  const complaint = text(child.stderr);
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // A write fails only when the peer has stopped, which `run` reports with the reason.
  child.stdin.on("error", () => {}).write(input);
  return {
    async run({ metric, range, resolution }, seed, timeLimit): Promise<Trial> {
      child.stdin.write(`${[metric, range, resolution, seed, timeLimit].join(" ")}\n`);
      const answer = await answers.next();
      if (answer.done) throw new Error(`the OMPL peer stopped on ${problem.name}: ${await complaint}`);
      const { seconds, cpuSeconds, reals } = JSON.parse(answer.value);
      const path = chunk(chunk<number>(reals, problem.robots[0].start.length), problem.robots.length);
      return { seconds: path.length > 0 ? seconds : Infinity, cpuSeconds, path };
    },
    async [Symbol.asyncDispose](): Promise<void> {
      child.stdin.end();
      await closed;
    },
  };
}

function chunk<T>(items: T[], size: number): T[][] {
  return Array.from({ length: items.length / size }, (_, i) => items.slice(i * size, (i + 1) * size));
}
