import { printParseErrorCode, visit } from "../libraries/jsonc_parser.ts";
import { InputError } from "../planner/model/input_error.ts";
import { quote } from "./file_error.ts";
import { oddSpaceFault } from "./odd_spaces.ts";

export const MAX_NESTING = 64;

/** JSON that may hold comments and trailing commas. A repeated key is ambiguous, so it is refused. */
export function parseJson(text: string, label: string): unknown {
  const top: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [top];
  let key = "";

  function refuse(line: number, column: number, cause: string): never {
    throw new InputError(`${label}: line ${line + 1}, column ${column + 1}: ${cause}`);
  }
  function add(value: unknown): void {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    // Plain assignment would take the key "__proto__" for the prototype.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  }
  function begin(value: typeof open[number], line: number, column: number): void {
    if (open.length > MAX_NESTING) refuse(line, column, `nested deeper than the limit of ${MAX_NESTING}`);
    add(value);
    open.push(value);
  }

  visit(text, {
    onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
    onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onLiteralValue: add,
    onObjectProperty(name, _offset, _length, line, column): void {
      if (Object.hasOwn(open[open.length - 1], name)) refuse(line, column, `${quote(name)} is given twice`);
      key = name;
    },
    onError(code, offset, length, line, column): void {
      const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&").toLowerCase();
      const place = offset < text.length ? quote(text.slice(offset, offset + length)) : "the end of the file";
      const odd = oddSpaceFault(text.slice(offset, offset + length).replace(/^".*/, ""));
      refuse(line, column, odd ?? `malformed JSON: ${cause} at ${place}`);
    },
  }, { allowTrailingComma: true });
  return top[0];
}
