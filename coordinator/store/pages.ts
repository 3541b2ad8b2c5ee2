import type { Entry } from "./entries.ts";
import { JOURNAL, LENGTH_KEY, type Line, parsePage, type Tail, unseal } from "./lines.ts";
import { type Tables, valueOf } from "./tables.ts";

export interface Page extends Tail {
  lines: Line[];
}

/** How many lines the journal should have. Undefined in format 1, which does not say. */
export function storedLength(tables: Tables): number | undefined {
  const stored = tables.get(LENGTH_KEY);
  if (!stored) return undefined;
  const text = unseal(valueOf(stored));
  if (text === undefined) throw tables.damaged("the journal's length does not match its checksum");
  return Number(text);
}

/** The pages from `tail` on, which may have grown. Throws at one that is damaged, and if any is missing. */
export function* readPages(tables: Tables, tail: Tail): Generator<Page> {
  const expected = storedLength(tables);
  let { page } = tail;
  let length = tail.length - (tail.text.split("\n").length - 1);
  for (const [key, stored] of tables.list([JOURNAL], [JOURNAL, page])) {
    if (key.length !== 2 || key[1] !== page) throw tables.damaged(`page ${page} of the journal is missing`);
    const value = valueOf(stored);
    const text = expected === undefined ? value : unseal(value);
    const lines = typeof text === "string" &&
      (expected === undefined ? numberEntries(text, length) : parsePage<Line>(text));
    if (!lines) {
      const fault = expected === undefined ? "cannot be read" : "does not match its checksum";
      throw tables.damaged(`page ${page} of the journal ${fault}`);
    }
    if (lines[0]?.[1] !== length) throw tables.damaged(`the journal lacks entries before its page ${page}`);
    length += lines.length;
    yield { page: page++, text: text as string, length, lines };
  }
  if (length < tail.length || length !== (expected ?? length)) {
    throw tables.damaged(`the journal has ${length} entries in place of ${expected ?? tail.length}`);
  }
}

/** A line of format 1 is a bare entry. */
function numberEntries(text: string, first: number): Line[] | undefined {
  try {
    return parsePage<Entry>(text).map((entry, index) => [0, first + index, entry]);
  } catch {
    return undefined;
  }
}
