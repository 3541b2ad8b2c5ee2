import type { ParameterValue } from "../../experiments/records.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { judge, latestSignOfLife, type Ruling, type Terms, unsolved } from "../judge.ts";
import type { Response, SupervisorClient } from "../supervisor/client.ts";
import type { PlannerAnswer } from "../task.ts";
import { problemText } from "./problem_text.ts";

/** OMPL's own default: states are checked every hundredth of the space's extent. */
export const DEFAULT_RESOLUTION = 0.01;
const FINEST_RESOLUTION = 1e-7;

export interface OmplTask extends Terms {
  key: string;
  planner: string;
  parameters: Record<string, ParameterValue>;
}

interface Search {
  resolution: ParameterValue;
  until: "first" | "limit";
  seconds: number;
}

/** The peer times the search itself, as Harrier does its own. */
type PeerAnswer = PlannerAnswer & { seconds: number; cpuSeconds: number };

/**
 * With a `resolution`, one search. Without, searches at OMPL's default and then at half the one before, for
 * as long as their paths collide. The clock has all of these searches, and none of the checks between them.
 */
export async function runOmpl(supervisor: SupervisorClient, task: OmplTask): Promise<Ruling> {
  const { timeLimit, until } = task.settings, { resolution: given = "auto" } = task.parameters;
  const spent = { seconds: 0, cpuSeconds: 0, paused: false, stderr: "" };
  const metrics = { statesChecked: 0, searches: 0 };
  const attempt = async (resolution: ParameterValue, until: Search["until"]): Promise<Ruling> => {
    const response = await search(supervisor, task, {
      resolution,
      until,
      seconds: timeLimit - spent.seconds,
    });
    const answer = response.mishap ? undefined : readPeerAnswer(response.answer);
    spent.seconds += (answer ?? response).seconds;
    spent.cpuSeconds += (answer ?? response).cpuSeconds ?? 0;
    spent.paused ||= response.paused;
    if (response.mishap) {
      return unsolved(response.mishap.stop, { ...spent, stderr: response.stderr }, response.mishap.why);
    }
    metrics.statesChecked += answer!.metrics!.statesChecked;
    metrics.searches++;
    return judge(
      { path: answer!.path, metrics: { ...metrics, resolution: Number(resolution) } },
      spent,
      task,
    );
  };
  if (given !== "auto") return await attempt(given, until);

  let resolution = DEFAULT_RESOLUTION, first = await attempt(resolution, "first");
  while (
    first.figures.stop === "invalid-path" && spent.seconds < timeLimit && resolution > FINEST_RESOLUTION
  ) {
    first = await attempt(resolution /= 2, "first");
  }
  if (until === "first" || !first.figures.solved || spent.seconds >= timeLimit) return first;
  // A short path grazes what it passes, and so needs closer checks than the first did.
  const last = await attempt(resolution / 4, "limit");
  const best = last.figures.solved && last.figures.length! < first.figures.length! ? last : first;
  const { seconds, cpuSeconds, paused } = spent,
    { firstPathSeconds, lengthOverTime: [point] } = first.figures;
  const lengthOverTime = best === first ? [point] : [point, ...best.figures.lengthOverTime];
  const figures = {
    ...best.figures,
    stop: "time-limit" as const,
    seconds,
    cpuSeconds,
    firstPathSeconds,
    lengthOverTime,
  };
  return { ...best, figures, paused };
}

/** Sets the planner up, and gives it no time. */
export async function checkOmpl(supervisor: SupervisorClient, task: OmplTask): Promise<void> {
  const { resolution = "auto" } = task.parameters;
  const terms = { resolution: resolution === "auto" ? DEFAULT_RESOLUTION : resolution, seconds: 0 };
  const response = await search(supervisor, task, { ...terms, until: "first" });
  if (!response.mishap) readPeerAnswer(response.answer);
}

/** One search by the peer. */
export function search(
  supervisor: SupervisorClient,
  task: OmplTask,
  { resolution, until, seconds }: Search,
): Promise<Response> {
  const { seed, memoryLimit } = task.settings;
  const file = { name: `${task.key}.txt`, text: () => problemText(task.problem) };
  const pairs = Object.entries({ ...task.parameters, resolution })
    .map(([name, value]) => `${name} ${JSON.stringify(String(value))}`);
  // OMPL's seeds have 32 bits, and are never 0.
  const omplSeed = seed % (2 ** 32 - 1) || 2 ** 32 - 1;
  const prepare = [
    "prepare",
    `../problems/${file.name}`,
    task.planner,
    omplSeed,
    seconds,
    until,
    pairs.length,
    ...pairs,
  ];
  return supervisor.ask(file, {
    prepare: prepare.join(" "),
    line: "solve",
    seconds: latestSignOfLife(seconds),
    memoryLimit,
  });
}

export function readPeerAnswer(line: string): PeerAnswer {
  const answer = JSON.parse(line);
  if ("refused" in answer) throw new InputError(`OMPL: ${answer.refused}`);
  return answer;
}
