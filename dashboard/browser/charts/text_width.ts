/** Helvetica's advances in thousandths of an em, for the characters that differ much from a digit's. */
const ADVANCES: [characters: string, advance: number][] = [
  ["'|ijl", 222],
  [" !,./:;I[\\]ft", 278],
  ['"()*-`r{}ᵣ⁰¹²³⁴⁵⁶⁷⁸⁹⁻', 333],
  ["Jcksvxyz", 500],
  ["+<=>~×±FTZ", 590],
  ["&ABEKPSVXY", 667],
  ["CDHNRUw∞", 722],
  ["GOQ", 778],
  ["%Mm", 850],
  ["@W…", 990],
];
const DIGIT = 556;
const FIRST_FULL_WIDTH = 0x2e80;
const BY_CHARACTER = new Map(
  ADVANCES.flatMap(([characters, advance]) => [...characters].map((each) => [each, advance])),
);

/** In ems, to within a few percent, where there is no canvas to ask. */
export function textWidth(text: string): number {
  const advance = (character: string): number =>
    BY_CHARACTER.get(character) ?? (character.codePointAt(0)! >= FIRST_FULL_WIDTH ? 1000 : DIGIT);
  return [...text].reduce((sum, character) => sum + advance(character), 0) / 1000;
}
