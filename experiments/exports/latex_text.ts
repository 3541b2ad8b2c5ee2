const COMMANDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "\\textquotedbl{}",
  "'": "\\textquotesingle{}",
  "`": "\\textasciigrave{}",
  "∞": "$\\infty$",
  "±": "$\\pm$",
  "–": "{--}",
  "—": "{---}",
};

/** From α to ω. TeX has no omicron. */
const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi  pi rho varsigma sigma tau " +
  "upsilon phi chi psi omega";
GREEK.split(" ").forEach((name, index) =>
  COMMANDS[String.fromCodePoint(0x3b1 + index)] = name ? `$\\${name}$` : "o"
);

/** What pdfLaTeX sets from UTF-8 with T1 fonts and no other package. */
const SETTABLE = /(?![ĦħĸĿŀŉŦŧ])[ -~¡-¬®-ž‘’“”…€]/u;

/**
 * Text that LaTeX prints as it stands, anywhere in a table. A character that pdfLaTeX has no glyph for would
 * stop it, so it is shown by its code point.
 */
export function escapeLatex(text: string): string {
  const characters = [...text.normalize("NFC").replace(/\s+/g, " ")];
  return characters.map((character, index) => {
    if (Object.hasOwn(COMMANDS, character)) return COMMANDS[character];
    if ("#$%&_{}".includes(character)) return `\\${character}`;
    // At the start of a row these would be options of the `\\` before it.
    if (index === 0 && "[*".includes(character)) return `{${character}}`;
    // Doubled, these are ligatures.
    if ("-,".includes(character) && characters[index + 1] === character) return `${character}{}`;
    if (SETTABLE.test(character)) return character;
    return `{[U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}]}`;
  }).join("");
}
