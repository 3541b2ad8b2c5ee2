import { isBuiltIn } from "../../records.ts";
import {
  ABSENT,
  type Contender,
  type Estimate,
  formatEstimate,
  formatNumber,
  type Mark,
  type Spread,
} from "../../statistics/mod.ts";

/** TeX cannot measure a line much longer than five metres. */
const LONGEST_NAME = 200;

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

export function nameText(name: string): string {
  const characters = [...name];
  return escapeLatex(
    characters.length > LONGEST_NAME ? `${characters.slice(0, LONGEST_NAME).join("")}…` : name,
  );
}

/** A contender's label, or part of it, with the paper's symbols for our own settings. */
export function labelText({ cell, label }: Contender, words = label): string {
  const text = nameText(words);
  return !isBuiltIn(cell) ? text : text
    .replace(/\bdelta=/, () => "$\\delta$=")
    .replace(/\bp\\_r=/, () => "$p_r$=")
    .replace(/\bkappa=/, () => "$\\kappa$=")
    .replace(/\btimeLimit=(\S+)/, "($1\\,s)");
}

export function marked(text: string, mark: Mark): string {
  return mark ? `\\${mark === "best" ? "textbf" : "underline"}{${escapeLatex(text)}}` : escapeLatex(text);
}

/** To three digits, and a long whole number's last ones are not claimed either. */
export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

export function estimateText(estimate: Estimate, scale = 1): string {
  const [value, low, high] = [estimate.value, estimate.low, estimate.high].map((each) =>
    rounded(each * scale)
  );
  return formatEstimate({ value, low, high });
}

/** Both end at the same decimal: the mean's third digit or the deviation's second, whichever comes first. */
export function spreadText(spread: Spread | null, scale = 1): string {
  if (!spread) return ABSENT;
  const [mean, sd] = [spread.mean * scale, (spread.sd ?? 0) * scale];
  if (spread.sd === null || mean === 0) return formatNumber(rounded(mean));
  const place = (value: number, digits: number): number =>
    digits - 1 - Math.floor(Math.log10(Number(value.toPrecision(digits))));
  // A deviation far above the mean must not round the mean away.
  const decimals = Math.min(place(mean, 3), Math.max(place(sd, 2), place(mean, 2)));
  const text = (value: number): string =>
    decimals >= 0
      ? value.toFixed(Math.min(decimals, 20))
      : String(Math.round(value / 10 ** -decimals) * 10 ** -decimals);
  return `${text(mean)} ± ${text(sd)}`;
}
