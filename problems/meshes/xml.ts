import { SaxesParser } from "../../libraries/saxes.ts";
import type { InputError } from "../../planner/model/input_error.ts";
import { rowError } from "../../files/rows.ts";

export interface XmlElement {
  /** Without the prefix of its namespace. */
  tag: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  line: number;
}

/** What exporters get wrong in names and comments, and which moves no geometry. */
const HARMLESS =
  /disallowed character\.|undefined entity|malformed (character entity|comment)|XML declaration/;

/** `consume` sees each element as it closes, and says whether to leave it out of the tree to save memory. */
export function parseXml(
  text: string,
  consume?: (element: XmlElement, parent: XmlElement) => boolean,
): XmlElement {
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ tag: "", attributes: {}, children: [], text: "", line: 0 }];
  const addText = (piece: string): void => void (open.at(-1)!.text += piece);
  parser.on("error", ({ message }) => {
    if (HARMLESS.test(message)) return;
    throw rowError(
      parser.line,
      `cut short or malformed XML: ${message.replace(/^[\d:]+ /, "").slice(0, 120)}`,
    );
  });
  parser.on("opentag", ({ name, attributes }) => {
    open.push({
      tag: name.slice(name.indexOf(":") + 1),
      attributes,
      children: [],
      text: "",
      line: parser.line,
    });
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => {
    const element = open.pop()!, parent = open.at(-1)!;
    if (!consume?.(element, parent)) parent.children.push(element);
  });
  // A bare ampersand in a name would swallow all up to the next semicolon.
  parser.write(text.replace(/&(?!#?\w+;)/g, "&amp;")).close();
  return open[0].children[0];
}

/** The elements that lie at this path of tags below one. */
export function children(element: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (level, wanted) => level.flatMap((parent) => parent.children.filter(({ tag }) => tag === wanted)),
    [element],
  );
}

export function fault(element: XmlElement, cause: string): InputError {
  return rowError(element.line, cause);
}
