import { DOMParser, type Element } from "../../libraries/xmldom.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { readNumber, rowError } from "../../files/rows.ts";

export function parseXml(text: string): Element {
  let cause = "";
  const parser = new DOMParser({
    onError(level, message, context): void {
      if (level === "warning") return;
      cause ||= `line ${context.locator?.lineNumber || 1}: cut short or malformed XML: ${
        message.slice(0, 120)
      }`;
      throw new InputError(cause);
    },
  });
  try {
    return parser.parseFromString(text.trimStart(), "text/xml").documentElement!;
  } catch (error) {
    throw new InputError(cause, { cause: error });
  }
}

/** Exporters write "NaN" for the normal of a face without area. A position that is NaN is refused later. */
export function numbers(element: Element): number[] {
  const words = element.textContent?.match(/\S+/g) ?? [];
  return words.map((word) => /^-?nan$/i.test(word) ? NaN : readNumber(word, element.lineNumber!));
}

export function children(element: Element, tag?: string): Element[] {
  return Array.from(element.childNodes)
    .filter((node): node is Element =>
      node.nodeType === node.ELEMENT_NODE && (!tag || node.nodeName === tag)
    );
}

export function fault(element: Element, cause: string): InputError {
  return rowError(element.lineNumber!, cause);
}
