import { join } from "node:path";
import type { ParameterValue, PlannerBundle } from "../experiments/records.ts";
import type { Problem } from "../planner/model/problem.ts";
import type { Settings } from "../planner/model/settings.ts";
import { completeSettings } from "../planner/run/settings.ts";
import { readAnswer } from "./answer.ts";
import { judge, latestSignOfLife, type Ruling, type Terms, unsolved } from "./judge.ts";
import { SupervisorClient } from "./supervisor/client.ts";
import { checkOmpl, type OmplTask, runOmpl } from "./ompl/run.ts";

export interface OutsideTask {
  problem: Problem;
  /** Letters and digits that tell this problem from the runner's others, such as its hash. */
  key: string;
  settings: Partial<Settings>;
  parameters: Record<string, ParameterValue>;
}

/** Runs one outside planner's tasks, one at a time, and keeps its process warm between them. */
export class OutsideRunner implements AsyncDisposable {
  #supervisor?: SupervisorClient;

  constructor(private bundle: PlannerBundle) {}

  /** Whatever the planner does is a ruling. It throws if this machine cannot run it, or after `stop`. */
  async run(task: OutsideTask): Promise<Ruling> {
    const terms = this.#terms(task), supervisor = await this.#ready();
    return await (this.bundle.kind === "ompl" ? runOmpl(supervisor, terms) : this.#ask(supervisor, terms));
  }

  /** Throws InputError if OMPL would refuse the task. It runs no code of the user's, so it passes any other. */
  async check(task: OutsideTask): Promise<void> {
    if (this.bundle.kind === "ompl") await checkOmpl(await this.#ready(), this.#terms(task));
  }

  /** Ends the planner, and the task under way. The next task starts it again. */
  async stop(): Promise<void> {
    await this.#supervisor?.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }

  async #ready(): Promise<SupervisorClient> {
    if (!this.#supervisor || this.#supervisor.isClosed) this.#supervisor = new SupervisorClient(this.bundle);
    const supervisor = this.#supervisor;
    await supervisor.problems;
    return supervisor;
  }

  #terms(task: OutsideTask): OmplTask {
    const { clearance, memoryLimit, start } = this.bundle;
    const settings = completeSettings({ ...task.settings, algorithm: undefined });
    settings.memoryLimit = memoryLimit ?? settings.memoryLimit;
    return { ...task, settings, clearance, planner: start[0] };
  }

  async #ask(supervisor: SupervisorClient, task: OutsideTask & Terms): Promise<Ruling> {
    const { seed, timeLimit, memoryLimit, rotationWeight, metric } = task.settings;
    const file = { name: `${task.key}.json`, text: () => JSON.stringify(task.problem) };
    const given = {
      problem: join(await supervisor.problems, file.name),
      seed,
      timeLimit,
      parameters: task.parameters,
    };
    const lines = this.bundle.kind === "module"
      ? { prepare: JSON.stringify({ ...given, rotationWeight, metric }), line: "go" }
      : { line: JSON.stringify(given) };
    const response = await supervisor.ask(file, {
      ...lines,
      seconds: latestSignOfLife(timeLimit),
      memoryLimit,
    });
    if (response.mishap) return unsolved(response.mishap.stop, response, response.mishap.why);
    const answer = readAnswer(response.answer);
    if (typeof answer !== "string") return judge(answer, response, task);
    // It may yet print the real answer, which must not be taken for the next task's.
    await supervisor.close();
    return unsolved("crashed", response, answer);
  }
}
