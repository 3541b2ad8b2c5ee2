// When a PDB column runs out of decimal numbers, hybrid-36 goes on in base 36: A000 to ZZZZ, then a000 to
// zzzz.

function blockSize(width: number): number {
  return 26 * 36 ** (width - 1);
}

/** The decimal spelling of a field. Anything that is not hybrid-36 comes back as it is. */
export function decodeHybrid36(text: string, width: number): string {
  const block = [/^[A-Z][A-Z\d]*$/, /^[a-z][a-z\d]*$/].findIndex((form) => form.test(text));
  if (block < 0 || text.length !== width) return text;
  return String(parseInt(text, 36) - 10 * 36 ** (width - 1) + 10 ** width + block * blockSize(width));
}

/** Undefined if the columns cannot hold the number. */
export function encodeHybrid36(number: number, width: number): string | undefined {
  if (String(number).length <= width) return String(number).padStart(width);
  const beyond = number - 10 ** width;
  if (beyond < 0 || beyond >= 2 * blockSize(width)) return undefined;
  const text = (beyond % blockSize(width) + 10 * 36 ** (width - 1)).toString(36);
  return beyond < blockSize(width) ? text.toUpperCase() : text;
}
