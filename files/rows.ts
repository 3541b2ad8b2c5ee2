import { InputError } from "../planner/model/input_error.ts";
import { quote } from "./file_error.ts";
import { parseDecimal } from "./text.ts";

export interface Row {
  line: number;
  words: string[];
}

/** Windows prints a number that is not finite as 1.#IND or the like, and that starts no comment. */
const COMMENT = /#(?!(?<=1\.#)(?:IND|INF|[QS]NAN)).*/;

/** The lines of a text that hold more than a `#` comment, split into words. */
export function* rows(text: string): Generator<Row> {
  let line = 0;
  for (let start = 0; start < text.length;) {
    const newline = text.indexOf("\n", start);
    const end = newline === -1 ? text.length : newline;
    const words = text.slice(start, end).replace(COMMENT, "").match(/\S+/g);
    line++;
    start = end + 1;
    if (words) yield { line, words };
  }
}

export function rowError(line: number, cause: string): InputError {
  return new InputError(`line ${line}: ${cause}`);
}

export function readNumber(word: string | undefined, line: number): number {
  const number = parseDecimal(word ?? "");
  if (number !== undefined) return number;
  const hint = /\d[,;]/.test(word ?? "") ? "; numbers take a decimal point, and no commas or semicolons" : "";
  throw rowError(line, `expected a number, got ${quote(word)}${hint}`);
}
