/**
 * The tests of this folder describe the first release, and are never edited: a failure means that a user's
 * program or script has broken. They allow additions, and reach Harrier only as a user does, through mod.ts,
 * the command, HTTP and files. So they share no helper with the other tests.
 */
import assert from "node:assert/strict";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../../cli/main.ts", import.meta.url));
/** No process should come near this. It turns a hang into a failure. */
export const PATIENCE_MS = 120_000;

export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
}

/** A running `deno`, killed at the end of its scope. */
export class Process implements AsyncDisposable {
  readonly ended: Promise<Outcome>;
  readonly #child: Deno.ChildProcess;
  readonly #printed = { stdout: "", stderr: "" };
  #running = true;

  constructor(args: string[], cwd: string, env: Record<string, string> = {}) {
    this.#child = new Deno.Command(Deno.execPath(), {
      args,
      cwd,
      env: { NO_COLOR: "1", NO_PROXY: "127.0.0.1", ...env },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    const timer = setTimeout(() => this.signal("SIGKILL"), PATIENCE_MS);
    const read = async (name: "stdout" | "stderr") => {
      for await (const text of this.#child[name].pipeThrough(new TextDecoderStream())) {
        this.#printed[name] += text;
      }
    };
    const status = this.#child.status.finally(() => this.#running = false);
    this.ended = Promise.all([status, read("stdout"), read("stderr")]).then(async ([{ code }]) => {
      clearTimeout(timer);
      await this.closeInput();
      return { code, ...this.#printed };
    });
  }

  signal(signal: Deno.Signal): void {
    if (this.#running) this.#child.kill(signal);
  }

  async write(text: string): Promise<void> {
    const writer = this.#child.stdin.getWriter();
    await writer.write(new TextEncoder().encode(text));
    writer.releaseLock();
  }

  closeInput(): Promise<void> {
    return this.#child.stdin.close().catch(() => {});
  }

  /** The first loopback address that the process prints. */
  async url(): Promise<string> {
    for (;;) {
      const printed = `${this.#printed.stdout}\n${this.#printed.stderr}`;
      const url = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(printed)?.[0];
      if (url) return url;
      assert(this.#running, `ended without printing an address:\n${printed}`);
      await pause();
    }
  }

  async exits(code: number): Promise<Outcome> {
    const outcome = await this.ended;
    assert.equal(outcome.code, code, `exit code ${outcome.code}, not ${code}:\n${outcome.stderr}`);
    return outcome;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.signal("SIGKILL");
    await this.ended;
  }
}

export function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 20));
}

/** Two discs swap places around a block. */
export const SWAP = {
  format: 1,
  name: "swap",
  space: "r2",
  bounds: { min: [0, 0], max: [10, 10] },
  clearance: 0.01,
  robots: [
    { name: "red", shape: { disc: 0.5 }, start: [1, 5], goal: [9, 5] },
    { name: "blue", shape: { disc: 0.8 }, start: [9, 5], goal: [1, 5] },
  ],
  obstacles: [{ name: "block", box: { min: [4, 3], max: [6, 7] } }],
};

const CAMPAIGN = {
  format: 1,
  name: "pinned",
  models: ["swap.json"],
  algorithms: ["rrt-c", "harf-c"],
  seeds: 2,
  timeLimit: 30,
  grids: [{ delta: 2, moveProbability: 0.5 }, { models: ["discs-small"], algorithms: ["hara-c"] }],
};

/** The ids of the models and cells of campaign.json. A cell's tasks are its seeds 1 and 2. */
export const MODEL_HASHES = {
  "swap": "57ab6074a00277d54f76e6aefbcb661b",
  "discs-small": "c1cfe9dcc51775a51265b6541842d4b9",
};
export const CELL_IDS = {
  "swap rrt-c": "4c3eaa3f1b04d4035b7f71d707680578",
  "swap harf-c": "6ef14978ee35323f5120592689fa43ab",
  "discs-small hara-c": "613a4549b001aa826ba5c1984418fb34",
};

/** A user's temporary folder, which starts with swap.json and campaign.json. */
export class Folder implements Disposable {
  readonly path = Deno.makeTempDirSync({ prefix: "harrier-release-" });

  constructor() {
    this.write("swap.json", SWAP);
    this.write("campaign.json", CAMPAIGN);
  }

  write(name: string, content: string | object): void {
    const text = typeof content === "string" ? content : JSON.stringify(content);
    Deno.writeTextFileSync(join(this.path, name), text);
  }

  read(name: string): string {
    return Deno.readTextFileSync(join(this.path, name));
  }

  list(name = "."): string[] {
    return [...Deno.readDirSync(join(this.path, name))].map((entry) => entry.name);
  }

  /** Starts `harrier` here, with arguments that are parted by spaces. */
  start(line: string, env?: Record<string, string>): Process {
    return new Process(["run", "-A", MAIN, ...line.split(" ")], this.path, env);
  }

  /** Runs `harrier` here, checks its exit code, and gives its standard output. */
  async run(line: string, code = 0): Promise<string> {
    return (await this.start(line).exits(code)).stdout;
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.path, { recursive: true });
  }
}

export function assertHasAll(actual: string[], expected: string[], what = "names"): void {
  assert.deepEqual(expected.filter((name) => !actual.includes(name)), [], `${what} are missing`);
}

export function assertKeys(actual: object, keys: string): void {
  assertHasAll(Object.keys(actual), words(keys), "keys");
}

/** Equality, except that an object at any depth may have more keys than expected. */
export function assertHolds(actual: unknown, expected: unknown, where = "value"): void {
  if (typeof expected !== "object" || expected === null) {
    return assert.equal(actual, expected, `${where} is ${actual}, not ${expected}`);
  }
  assert(typeof actual === "object" && actual !== null, `${where} is ${actual}`);
  if (Array.isArray(expected)) assert.equal((actual as unknown[]).length, expected.length, `${where}.length`);
  for (const [key, value] of Object.entries(expected)) {
    assertHolds((actual as Record<string, unknown>)[key], value, `${where}.${key}`);
  }
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}
