import type { Problem } from "../../planner/model/problem.ts";

/** A peer's first solution, by its own clock. */
export interface PeerRun {
  seconds: number;
  flowtime: number;
  makespan: number;
}

function run(binary: string, args: (string | number)[]): string {
  return new TextDecoder().decode(new Deno.Command(binary, { args: args.map(String) }).outputSync().stdout);
}

function withFile<Result>(use: (path: string) => Result): Result {
  const path = Deno.makeTempFileSync();
  try {
    return use(path);
  } finally {
    Deno.removeSync(path);
  }
}

/** Its quickest way to a first solution on one thread: no refinement, no scatter step and one sample a step. */
const FIRST_SOLUTION = ["--no-multi-thread", "--no-star", "--no-scatter", "--pibt-num", 1];
export function runLacam(
  binary: string,
  files: string,
  robots: number,
  seconds: number,
  seed: number,
): PeerRun | undefined {
  const log = withFile((output) => {
    const instance = ["-m", `${files}.map`, "-i", `${files}.scen`, "-N", robots];
    run(binary, [
      ...instance,
      "-s",
      seed,
      "-t",
      seconds,
      "-o",
      output,
      "-l",
      ...FIRST_SOLUTION,
    ]);
    return Deno.readTextFileSync(output);
  });
  const figure = (key: string): number => Number(new RegExp(`^${key}=(.*)$`, "m").exec(log)?.[1]);
  if (figure("solved") !== 1) return undefined;
  return { seconds: figure("comp_time") / 1000, flowtime: figure("soc"), makespan: figure("makespan") };
}

/** Runs `BINARY PROBLEM.json SECONDS SEED`, which prints `solved SECONDS s … makespan M … arrivals FLOWTIME`. */
export function runReference(
  binary: string,
  problem: Problem,
  seconds: number,
  seed: number,
): PeerRun | undefined {
  const printed = withFile((path) => {
    Deno.writeTextFileSync(path, JSON.stringify(problem));
    return run(binary, [path, seconds, seed]);
  });
  const match = /^solved (\S+) s.* makespan (\S+).* arrivals (\S+)/.exec(printed);
  return match
    ? { seconds: Number(match[1]), makespan: Number(match[2]), flowtime: Number(match[3]) }
    : undefined;
}
