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
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new InputError(`cannot launch workers: ${program} is not installed, or not on the PATH`);
  }
}

/** A program's standard output. If it fails, the error carries what it said. */
export async function runProgram(command: string[], options?: Deno.CommandOptions): Promise<string> {
  const { success, code, stdout, stderr } = await startProgram(command, options).output();
  const decoder = new TextDecoder();
  if (success) return decoder.decode(stdout);
  throw new InputError(`${command[0]} failed: ${decoder.decode(stderr).trim() || `exit ${code}`}`);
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
