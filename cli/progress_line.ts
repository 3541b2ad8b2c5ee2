import { printable } from "../experiments/statistics/format.ts";

const CLEAR_LINE = "\r\x1b[K";
/** In a log file, a line this often. */
const LOG_INTERVAL_MS = 10_000;

/** Standard error with a last line that is rewritten in a terminal, and repeated now and then in a log. */
export class ProgressLine {
  #inTerminal = Deno.stderr.isTerminal();
  #shown = "";
  #loggedAt = -Infinity;

  show(text: string): void {
    if (this.#inTerminal) {
      // A line that wrapped could not be rewritten.
      this.#shown = printable(text).slice(0, terminalWidth() - 1);
      this.#write(CLEAR_LINE + this.#shown);
    } else if (performance.now() - this.#loggedAt >= LOG_INTERVAL_MS) {
      this.#loggedAt = performance.now();
      this.#write(printable(text) + "\n");
    }
  }

  /** Prints a line that stays, above the progress. */
  log = (line: string): void => {
    this.#write(`${this.#shown && CLEAR_LINE}${line.split("\n").map(printable).join("\n")}\n${this.#shown}`);
  };

  clear(): void {
    if (this.#shown) this.#write(CLEAR_LINE);
    this.#shown = "";
  }

  #write(text: string): void {
    try {
      const bytes = new TextEncoder().encode(text);
      for (let at = 0; at < bytes.length;) at += Deno.stderr.writeSync(bytes.subarray(at));
    } catch { /* A closed terminal, or a log on a full disk, must not end the campaign. */ }
  }
}

function terminalWidth(): number {
  try {
    return Deno.consoleSize().columns || 80;
  } catch {
    return 80;
  }
}
