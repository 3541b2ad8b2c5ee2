import { printable } from "../experiments/statistics/format.ts";

const CLEAR_LINE = "\r\x1b[K";

/** When a log file gets its lines, in seconds since the progress began. */
export interface LogPace {
  first: number;
  after(seconds: number): number;
}

const EVERY_TEN_SECONDS: LogPace = { first: 0, after: (seconds) => seconds + 10 };
/** A quick job logs nothing, and a long one little. */
export const DOUBLING: LogPace = { first: 1, after: (seconds) => 2 * seconds };

/** Standard error with a last line that is rewritten in a terminal, and repeated now and then in a log. */
export class ProgressLine {
  #inTerminal = Deno.stderr.isTerminal();
  #shown = "";
  readonly #began = performance.now();
  readonly #pace: LogPace;
  #nextLog: number;

  constructor(pace: LogPace = EVERY_TEN_SECONDS) {
    this.#pace = pace;
    this.#nextLog = pace.first;
  }

  show(text: string, seconds: number = (performance.now() - this.#began) / 1000): void {
    if (this.#inTerminal) {
      // A line that wrapped could not be rewritten.
      this.#shown = printable(text).slice(0, terminalWidth() - 1);
      this.#write(CLEAR_LINE + this.#shown);
    } else if (seconds >= this.#nextLog) {
      this.#nextLog = this.#pace.after(seconds);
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
