import { InputError } from "../../../planner/model/input_error.ts";
import { quote } from "../../../files/file_error.ts";

/** Reads a file's lines in order, and names the line in its errors. */
export class LineReader {
  readonly #lines: string[];
  readonly #label: string;
  #read = 0;

  constructor(text: string, label: string) {
    this.#lines = text.trimEnd().split("\n");
    this.#label = label;
  }

  /** The next line, trimmed; undefined at the end. */
  peek(): string | undefined {
    return this.#lines[this.#read]?.trim();
  }

  next(expected: string): string {
    const line = this.peek();
    if (line === undefined) throw this.error(`the file ends here; expected ${expected}`);
    this.#read++;
    return line;
  }

  skipBlankLines(): void {
    while (this.peek() === "") this.#read++;
  }

  /** A line `N <noun>`, then N lines, each given to `read`. */
  list<T>(noun: string, read: (line: string) => T): T[] {
    this.skipBlankLines();
    const line = this.next(`"N ${noun}"`);
    const [, count, words] = /^(\d+) (.*)$/.exec(line) ?? [];
    if (!words?.startsWith(noun.replace(/s$/, ""))) {
      throw this.error(`expected "N ${noun}", got ${quote(line)}`);
    }
    const items = [];
    while (items.length < Number(count)) items.push(read(this.next(`${count} ${noun}`)));
    return items;
  }

  /** An error at the line last read. */
  error(cause: string): InputError {
    return new InputError(`${this.#label}: line ${this.#read}: ${cause}`);
  }
}
