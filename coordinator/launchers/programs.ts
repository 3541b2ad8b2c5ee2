import { InputError } from "../../planner/model/input_error.ts";

/**
 * Starts a program in a session of its own. Ctrl-C signals the terminal's whole process group, and would
 * otherwise cut a tunnel or a submission short before the coordinator has stopped in good order.
 */
export function startProgram(
  [program, ...args]: string[],
  options: Deno.CommandOptions = {},
): Deno.ChildProcess {
  try {
    const streams = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
    const child = new Deno.Command(program, { args, detached: true, ...streams, ...options }).spawn();
    child.ref();
    return child;
  } catch (error) {
    throw notInstalled(program, error);
  }
}

/** The error to throw when a program could not be started. */
export function notInstalled(program: string, error: unknown): unknown {
  if (!(error instanceof Deno.errors.NotFound)) return error;
  return new InputError(`cannot launch workers: ${program} is not installed, or not on the PATH`);
}

/**
 * A program's standard output. If it fails, the error carries what it said. After `seconds`, or at the signal,
 * it is killed with all that it started, since it may be a site's script around the real program.
 */
export async function runProgram(
  command: string[],
  { signal, seconds, ...options }: Deno.CommandOptions & { seconds?: number } = {},
): Promise<string> {
  const unanswered = (): Error => new InputError(`${command[0]} did not answer`);
  if (signal?.aborted) throw unanswered();
  const child = startProgram(command, options);
  const cut = Promise.withResolvers<never>();
  const kill = (): void => {
    cut.reject(unanswered());
    try {
      Deno.kill(-child.pid, "SIGKILL");
    } catch { /* It has ended already. */ }
  };
  const timer = seconds === undefined ? undefined : setTimeout(kill, 1000 * seconds);
  signal?.addEventListener("abort", kill);
  const { success, code, stdout, stderr } = await Promise.race([child.output(), cut.promise]).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", kill);
  });
  const [output, complaint] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (success) return output;
  throw new InputError(`${command[0]} failed: ${complaint.trim() || output.trim() || `exit ${code}`}`);
}

export async function forEachLine(
  stream: ReadableStream<Uint8Array<ArrayBuffer>>,
  onLine: (line: string) => void | Promise<void>,
): Promise<void> {
  let rest = "";
  for await (const text of stream.pipeThrough(new TextDecoderStream())) {
    const lines = (rest + text).split("\n");
    rest = lines.pop()!;
    for (const line of lines) await onLine(line);
  }
  if (rest !== "") await onLine(rest);
}
