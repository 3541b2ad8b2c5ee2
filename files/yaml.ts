import { CST, Lexer, parseAllDocuments, Parser } from "../libraries/yaml.ts";
import { InputError } from "../planner/model/input_error.ts";
import { MAX_NESTING } from "./json.ts";
import { ODD_SPACES, oddSpaceFault } from "./odd_spaces.ts";
import { lineAt, MIB } from "./text.ts";

/** YAML is for what people type, and reads far more slowly than JSON. */
export const MAX_YAML_BYTES = 4 * MIB;

/** One YAML document. Whatever the parser only warns of, such as an unknown tag, is refused too. */
export function parseYaml(text: string, label: string): unknown {
  if (text.length > MAX_YAML_BYTES) {
    throw new InputError(`${label}: larger than the limit of ${MAX_YAML_BYTES / MIB} MiB for YAML; use JSON`);
  }
  checkNesting(text, label);
  checkSpaces(text, label);
  const documents = parseAllDocuments(text, { prettyErrors: false, merge: true, stringKeys: true });
  for (const { errors, warnings } of documents) {
    const [fault] = [...errors, ...warnings];
    if (!fault) continue;
    const repeated = `${JSON.stringify(text.slice(fault.pos[0]).split(/[:\n]/, 1)[0])} is given twice`;
    const cause = fault.code === "DUPLICATE_KEY" ? repeated : `malformed YAML: ${fault.message}`;
    throw new InputError(`${label}: line ${lineAt(text, fault.pos[0])}: ${cause}`);
  }
  let values: unknown[];
  try {
    values = documents.map((document) => document.toJS()).filter((value) => value !== null);
  } catch (error) {
    throw new InputError(`${label}: malformed YAML: ${(error as Error).message}`);
  }
  if (values.length === 1) return values[0];
  throw new InputError(`${label}: holds ${values.length} YAML documents; expected one`);
}

/** A key, with what stands round it and after its colon; or else a line's indentation and dashes. */
const STRUCTURE = new RegExp(
  `(?:^|[{,])[-${ODD_SPACES} \\t]*[\\w.][-\\w.]*[${ODD_SPACES} \\t]*:[${ODD_SPACES}]?|^[-${ODD_SPACES} \\t]+(?=[{[]|$)|^ *-[${ODD_SPACES}]`,
  "gm",
);

/** Text pasted from a page brings spaces that YAML takes for letters, and its own message would not name them. */
function checkSpaces(text: string, label: string): void {
  if (!oddSpaceFault(text)) return;
  let bare = "", isBlock = false;
  for (const lexeme of new Lexer().lex(text)) {
    const type = CST.tokenType(lexeme) ?? "";
    if (type === "block-scalar-header") isBlock = true;
    if (["doc-mode", "flow-error-end", "scalar"].includes(type)) continue;
    // Such a space is the user's own business in quotes, in a comment and in a block of text.
    const isBody = isBlock && type !== "block-scalar-header" && bare.endsWith("\n");
    bare += isBody || /quoted|comment/.test(type) ? lexeme.replace(/[^\n]/g, "x") : lexeme;
    if (isBody) isBlock = false;
  }
  for (const { 0: found, index } of bare.matchAll(STRUCTURE)) {
    const fault = oddSpaceFault(found);
    if (fault) throw new InputError(`${label}: line ${lineAt(bare, index)}: ${fault}`);
  }
}

/** The parser's stack holds the document, the open collections and at most one scalar. */
function checkNesting(text: string, label: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length <= MAX_NESTING + 2) continue;
    const line = lineAt(text, parser.offset);
    throw new InputError(`${label}: line ${line}: nested deeper than the limit of ${MAX_NESTING}`);
  }
}
