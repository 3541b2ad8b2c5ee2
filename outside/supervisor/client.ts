import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import type { PlannerBundle } from "../../experiments/records.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { readLines } from "../lines.ts";
import { denoArguments } from "./deno_arguments.ts";
import type { Mishap, Reply, Request, Timing } from "./messages.ts";

const MAIN = fileURLToPath(new URL("./main.ts", import.meta.url));
/** A family has a problem for every seed, so only the latest files are kept. */
const KEPT_FILES = 32;

export type Response = Timing & ({ mishap: Mishap } | { mishap?: undefined; answer: string });

/** A problem's file. Its name must change whenever its text does. */
export interface ProblemFile {
  name: string;
  text(): string;
}

/** Starts a supervisor, and makes one request of it at a time. */
export class SupervisorClient {
  /** The folder of the problem files. */
  readonly problems: Promise<string>;
  #child: Deno.ChildProcess;
  #input: WritableStreamDefaultWriter<Uint8Array>;
  #lines: AsyncGenerator<string, void>;
  #group?: number;
  #files = new Set<string>();
  #closing?: Promise<void>;

  constructor(bundle: PlannerBundle) {
    // In a session of its own, it outlives a signal to the worker's whole group, and can then clear up.
    this.#child = new Deno.Command(Deno.execPath(), {
      args: denoArguments(MAIN),
      stdin: "piped",
      stdout: "piped",
      env: { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" },
      detached: true,
    }).spawn();
    this.#input = this.#child.stdin.getWriter();
    this.#lines = readLines(this.#child.stdout);
    this.problems = this.#send<{ problems: string }>(bundle).then(({ problems }) => problems);
  }

  get isClosed(): boolean {
    return this.#closing !== undefined;
  }

  /** Throws InputError if this machine cannot run the planner. */
  async ask(file: ProblemFile, request: Omit<Request, "write" | "remove">): Promise<Response> {
    const write = this.#files.delete(file.name) ? undefined : { name: file.name, text: file.text() };
    const [remove] = this.#files.add(file.name).size > KEPT_FILES ? this.#files : [];
    this.#files.delete(remove!);
    const reply = await this.#send<Timing & { mishap?: Mishap }>({ ...request, write, remove });
    return reply.mishap
      ? { ...reply, mishap: reply.mishap }
      : { ...reply, mishap: undefined, answer: await this.#line() };
  }

  /** Resolves when the planner and its folder are gone. A request under way is rejected. */
  close(): Promise<void> {
    return this.#closing ??= (async (): Promise<void> => {
      await this.#input.close().catch(() => {});
      while (!(await this.#lines.next()).done);
      const { success } = await this.#child.status;
      try {
        if (!success && this.#group) Deno.kill(-this.#group, "SIGKILL");
      } catch { /* It has ended already. */ }
    })();
  }

  async #send<Expected extends Reply>(message: PlannerBundle | Request): Promise<Expected> {
    // Writing fails if the supervisor has ended, which reading then says.
    this.#input.write(Buffer.from(JSON.stringify(message) + "\n")).catch(() => {});
    for (;;) {
      const reply: Reply = JSON.parse(await this.#line());
      if ("unable" in reply) return await this.#fail(new InputError(reply.unable));
      if (!("group" in reply)) return reply as Expected;
      this.#group = reply.group;
    }
  }

  async #line(): Promise<string> {
    const { done, value } = await this.#lines.next();
    return done || this.isClosed
      ? await this.#fail(new Error("the process that keeps the planner has ended"))
      : value;
  }

  async #fail(error: Error): Promise<never> {
    await this.close();
    throw error;
  }
}
