import { setTimeout as delay } from "node:timers/promises";
import { harrierCommand } from "./cli.ts";

/** Polls until `probe` gives something truthy. `explain` adds to the message if it never does. */
export async function eventually<T>(
  what: string,
  probe: () => T | Promise<T>,
  explain = () => "",
  seconds = 120,
): Promise<NonNullable<T>> {
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await delay(100)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`gave up waiting for ${what}\n${explain()}`);
}

/** A process whose output can be read while it runs. Disposing of it kills it. */
export class Running {
  output = "";
  code: number | undefined;
  readonly ended: Promise<number>;
  readonly #child: Deno.ChildProcess;

  /** With `leadsGroup`, for a detached command, the processes that it starts are killed with it. */
  constructor(command: Deno.Command, private options: { leadsGroup?: boolean } = {}) {
    this.#child = command.spawn();
    this.#child.ref();
    const collect = async (stream: ReadableStream<Uint8Array<ArrayBuffer>>) => {
      for await (const text of stream.pipeThrough(new TextDecoderStream())) this.output += text;
    };
    this.ended = Promise.all([this.#child.status, collect(this.#child.stdout), collect(this.#child.stderr)])
      .then(([{ code }]) => this.code = code);
  }

  get pid() {
    return this.#child.pid;
  }

  signal(signal: Deno.Signal) {
    try {
      this.#child.kill(signal);
    } catch {
      // It has ended already.
    }
  }

  /** Like `eventually`, but fails at once, with the output, if the process ends first. */
  until<T>(what: string, probe: () => T | Promise<T>) {
    return eventually(what, async () => {
      const hadEnded = this.code !== undefined;
      const found = await probe();
      if (!found && hadEnded) throw new Error(`exit ${this.code} before ${what}\n${this.output}`);
      return found;
    }, () => this.output);
  }

  says(pattern: RegExp) {
    return this.until(`output that matches ${pattern}`, () => this.output.match(pattern));
  }

  async exitsWith(code: number) {
    await this.until("the process to end", () => this.code !== undefined);
    if (this.code !== code) throw new Error(`exit ${this.code} in place of ${code}\n${this.output}`);
  }

  async [Symbol.asyncDispose]() {
    if (this.options.leadsGroup && this.code === undefined) Deno.kill(-this.pid, "SIGKILL");
    else this.signal("SIGKILL");
    await this.ended;
  }
}

export function startHarrier(args: string[], options: Deno.CommandOptions = {}) {
  return new Running(harrierCommand(args, options));
}

/** Runs a program that must succeed, and gives its standard output. */
export async function outputOf([program, ...args]: string[], options: Deno.CommandOptions = {}) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, ...options }).output();
  const decoder = new TextDecoder();
  if (success) return decoder.decode(stdout);
  throw new Error(`${program} ${args.join(" ")} failed\n${decoder.decode(stdout)}${decoder.decode(stderr)}`);
}

/** The processes whose command line holds `text`. */
export async function processesWith(text: string) {
  const rows = (await outputOf(["ps", "-A", "-ww", "-o", "pid=,args="])).split("\n");
  return rows.filter((row) => row.includes(text)).map((row) => ({ pid: parseInt(row), command: row }));
}

/** The first of `count` free loopback ports in a row, for daemons that cannot be told to pick their own. */
export function freePorts(count: number): number {
  using first = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  try {
    for (let next = 1; next < count; next++) {
      Deno.listen({ hostname: "127.0.0.1", port: first.addr.port + next }).close();
    }
    return first.addr.port;
  } catch {
    return freePorts(count);
  }
}
