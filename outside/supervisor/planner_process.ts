import { Buffer } from "node:buffer";
import { setTimeout as delay } from "node:timers/promises";
import { LineSplitter } from "../lines.ts";
import { nowSeconds } from "../time_keeping.ts";
import { descendants, exceedsMemory, killAll, reapOrphans, stateOf, threadsOf } from "./descendants.ts";
import type { Mishap } from "./messages.ts";

const MAX_ANSWER_BYTES = 256 * 2 ** 20;
const STDERR_BYTES = 1500;
const POLL_MS = 25;
/** Between tasks, only one poll in so many is made. */
const IDLE_POLLS = 20;
/** A scheduler that ends a job signals all its processes. The supervisor's own signal has this long to come. */
const SHUTDOWN_MS = 250;
const REST_SECONDS = 0.25;
const NEVER_SET = new Int32Array(new SharedArrayBuffer(4));
const OPEN_BRACE = 123, SPACE = 32;

export interface Launch {
  program: string;
  args: string[];
  cwd: string;
}

/** `left`: the process exited with 0 and no answer, as one does that takes a single task. */
export type Exchange = { answer: Uint8Array; at: number } | { mishap: Mishap; left?: boolean };

/** One life of a planner. After a mishap, it and all that it started are gone. */
export class PlannerProcess {
  readonly pid: number;
  memoryLimit = Infinity;
  #input: WritableStreamDefaultWriter<Uint8Array>;
  #lines = new LineSplitter();
  #stderr: Uint8Array = new Uint8Array();
  #drained: Promise<unknown>;
  #gone: Promise<void>;
  #exited = false;
  #waiting?: { resolve(exchange: Exchange): void; deadline: number; seconds: number };
  #ending?: Promise<Exchange>;
  #poll: ReturnType<typeof setInterval>;

  constructor({ program, args, cwd }: Launch) {
    const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
    const child = new Deno.Command(program, { args, cwd, ...pipes, detached: true }).spawn();
    this.pid = child.pid;
    this.#input = child.stdin.getWriter();
    this.#drained = Promise.all([this.#readOutput(child.stdout), this.#readErrors(child.stderr)]);
    // A supervisor that is ending clears away every child, and may take this one's status before Deno does.
    const killed = { success: false, code: 137, signal: "SIGKILL" } as const;
    this.#gone = child.status.catch(() => killed).then((status) => this.#onExit(status));
    let polls = 0;
    this.#poll = setInterval(() => (this.#waiting || ++polls % IDLE_POLLS === 0) && this.#check(), POLL_MS);
  }

  get isOver(): boolean {
    return this.#ending !== undefined;
  }

  /** Waits until it has loaded and sleeps, which is taken to mean that it waits for a task. */
  async settle(seconds: number): Promise<void> {
    const deadline = nowSeconds() + seconds;
    for (let asleep = 0; asleep < 2 && !this.isOver && nowSeconds() < deadline;) {
      await delay(3);
      asleep = descendants().flatMap(threadsOf).some((thread) => stateOf(thread) === "working")
        ? 0
        : asleep + 1;
    }
  }

  /** Lets it finish with its last task, which may include exiting, so that the next is not charged for that. */
  async rest(): Promise<void> {
    const deadline = nowSeconds() + REST_SECONDS;
    let state = stateOf(this.pid);
    for (let tries = 0; state === "working" && nowSeconds() < deadline; state = stateOf(this.pid)) {
      // It mostly needs microseconds, and a timer takes a millisecond or two.
      if (++tries < 10) Atomics.wait(NEVER_SET, 0, 0, 0.03);
      else await delay(1);
    }
    if (state === "ended" || this.#exited) await this.#gone;
    await this.#ending;
  }

  /** Sends a line and waits for one. */
  exchange(line: string, seconds: number): Promise<Exchange> {
    if (this.#ending) return this.#ending;
    // Writing fails if it has ended, which its status then says.
    this.#input.write(Buffer.from(line + "\n")).catch(() => {});
    return new Promise((resolve) => this.#waiting = { resolve, deadline: nowSeconds() + seconds, seconds });
  }

  takeStderr(): string {
    if (this.#stderr.length === 0) return "";
    const text = new TextDecoder().decode(this.#stderr).trim();
    this.#stderr = new Uint8Array();
    return text;
  }

  /** The first reason stands. */
  end(mishap: Mishap, left = false): Promise<Exchange> {
    return this.#ending ??= (async (): Promise<Exchange> => {
      const waiting = this.#waiting;
      this.#waiting = undefined;
      clearInterval(this.#poll);
      await this.#killAndDrain();
      this.#input.abort().catch(() => {});
      waiting?.resolve({ mishap, left });
      return { mishap, left };
    })();
  }

  async #killAndDrain(): Promise<void> {
    await killAll(this.pid);
    // Only a process out of our reach could still hold the pipes.
    await Promise.race([this.#drained, delay(1000, undefined, { ref: false })]);
  }

  #check(): void {
    reapOrphans(this.pid);
    if (exceedsMemory(descendants(), this.memoryLimit)) {
      this.end({ stop: "memory-limit", why: `it was ended for using over ${this.memoryLimit} MiB` });
    } else if (this.#waiting && nowSeconds() > this.#waiting.deadline) {
      const seconds = Number(this.#waiting.seconds.toPrecision(3));
      this.end({ stop: "time-limit", why: `it was ended after ${seconds} s without a whole line of answer` });
    }
  }

  async #onExit({ code, signal }: Deno.CommandStatus): Promise<void> {
    this.#exited = true;
    if (this.isOver) return;
    await this.#killAndDrain();
    // A last line needs no line end.
    this.#onLine(this.#lines.takePending());
    if (/^SIG(TERM|INT|HUP|KILL)$/.test(signal ?? "") || code === 143) await delay(SHUTDOWN_MS);
    const why = signal ? `it was killed by ${signal}` : `it exited with code ${code} and no answer`;
    this.end({ stop: "crashed", why }, code === 0);
  }

  async #readOutput(stream: ReadableStream<Uint8Array>): Promise<void> {
    for await (const chunk of stream) {
      if (this.isOver) return;
      const isNewLine = this.#lines.pendingBytes === 0;
      const lines = this.#lines.push(chunk);
      for (const line of lines) this.#onLine(line);
      // Junk need not wait for a line end, which may never come.
      if (isNewLine && lines.length === 0 && (firstMark(chunk) ?? OPEN_BRACE) !== OPEN_BRACE) {
        this.#onLine(chunk);
      }
      if (this.#lines.pendingBytes > MAX_ANSWER_BYTES) {
        this.end({ stop: "crashed", why: `its answer is over ${MAX_ANSWER_BYTES / 2 ** 20} MiB` });
      }
    }
  }

  #onLine(line: Uint8Array): void {
    const mark = firstMark(line), waiting = this.#waiting;
    if (mark === undefined || this.isOver) return;
    if (mark !== OPEN_BRACE || !waiting) {
      const text = JSON.stringify(new TextDecoder().decode(line.subarray(0, 100)));
      const what = mark === OPEN_BRACE ? "an answer to no task" : "what is no answer";
      this.end({ stop: "crashed", why: `it printed ${what}, ${text}; messages belong on standard error` });
      return;
    }
    this.#waiting = undefined;
    waiting.resolve({ answer: line, at: nowSeconds() });
  }

  async #readErrors(stream: ReadableStream<Uint8Array>): Promise<void> {
    for await (const chunk of stream) {
      this.#stderr = Buffer.concat([this.#stderr, chunk.subarray(-STDERR_BYTES)]).subarray(-STDERR_BYTES);
    }
  }
}

function firstMark(bytes: Uint8Array): number | undefined {
  return bytes.find((byte) => byte > SPACE || byte < 9);
}
