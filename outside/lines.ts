import { Buffer } from "node:buffer";

const NEWLINE = 10;
const LINE_END = Uint8Array.of(NEWLINE);

/** Cuts a stream's chunks into lines. */
export class LineSplitter {
  /** Of the line that has begun. */
  pendingBytes = 0;
  #pending: Uint8Array[] = [];

  /** The lines that this chunk ends, less their line ends. */
  push(chunk: Uint8Array): Uint8Array[] {
    const lines: Uint8Array[] = [];
    let start = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      this.#pending.push(chunk.subarray(start, end));
      lines.push(this.takePending());
    }
    if (start < chunk.length) this.#pending.push(chunk.subarray(start));
    this.pendingBytes += chunk.length - start;
    return lines;
  }

  takePending(): Uint8Array {
    this.pendingBytes = 0;
    const parts = this.#pending.splice(0);
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }
}

export async function* readLines(stream: ReadableStream<Uint8Array>): AsyncGenerator<string, void> {
  const splitter = new LineSplitter(), decoder = new TextDecoder();
  for await (const chunk of stream) for (const line of splitter.push(chunk)) yield decoder.decode(line);
}

/** Writes all of these lines before it returns. */
export function printLine(...lines: (string | Uint8Array)[]): void {
  const bytes = Buffer.concat(
    lines.flatMap((line) => [typeof line === "string" ? Buffer.from(line) : line, LINE_END]),
  );
  for (let at = 0; at < bytes.length;) at += Deno.stdout.writeSync(bytes.subarray(at));
}
