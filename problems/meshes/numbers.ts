import { readNumber } from "../../files/rows.ts";

/** How C libraries print what is no finite number: nan, -nan(ind), inf, and Windows' -1.#IND00. */
const NOT_FINITE = /^[+-]?(nan(\(\w*\))?|inf(inity)?|1\.#(ind|inf|[qs]nan)\d*(e[+-]\d+)?)$/i;

/** Exporters write those for the normal of a face without area. A position that is NaN is refused later. */
export function readNumberOrNaN(word: string, line: number): number {
  return NOT_FINITE.test(word) ? NaN : readNumber(word, line);
}

/** A number that was stored in single precision, as the 0.1 that was drawn and not 0.10000000149. */
export function shortestDecimal(single: number): number {
  if (Number.isInteger(single)) return single;
  const short = Number(single.toPrecision(7));
  return Math.fround(short) === single ? short : Number(single.toPrecision(9));
}
