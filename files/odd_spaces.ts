/** As the inside of a character class: what looks like a space, or like nothing, and is no space to a parser. */
export const ODD_SPACES = String
  .raw`\u00a0\u00ad\u1680\u180e\u2000-\u200f\u2028\u2029\u202f\u205f\u2060\u3000\ufeff`;

const ODD_SPACE = new RegExp(`[${ODD_SPACES}]`, "g");

const NAMES = new Map([
  ["\u00a0", "a no-break space"],
  ["\u202f", "a narrow no-break space"],
  ["\u2009", "a thin space"],
  ["\u200b", "a zero-width space"],
  ["\u3000", "an ideographic space"],
  ["\ufeff", "a byte-order mark"],
]);

function codeOf(character: string): string {
  return character.charCodeAt(0).toString(16).padStart(4, "0");
}

/** What the first of them in a text is, and what to do about it. */
export function oddSpaceFault(text: string): string | undefined {
  const found = text.match(ODD_SPACE)?.[0];
  if (!found) return undefined;
  const name = NAMES.get(found) ?? "an unusual space";
  return `holds ${name} (U+${codeOf(found).toUpperCase()}); type a plain space in its place, or delete it`;
}

/** With each of them as an escape, so that a message shows it. */
export function showOddSpaces(text: string): string {
  return text.replace(ODD_SPACE, (character) => `\\u${codeOf(character)}`);
}
