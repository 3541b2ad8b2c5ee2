/** The Markdown tables that benchmarks print. A long benchmark prints its header, then each row when it has it. */

export function tableRow(cells: readonly unknown[]): string {
  return `| ${cells.map((cell) => String(cell).replace(/\s+/g, " ").replaceAll("|", "\\|")).join(" | ")} |`;
}

/** The columns of words, then those of figures, which are aligned right. */
export function tableHeader(words: readonly string[], figures: readonly string[] = []): string {
  const rules = [...words.map(() => "---"), ...figures.map(() => "---:")];
  return `${tableRow([...words, ...figures])}\n${tableRow(rules)}`;
}

export function markdownTable(header: readonly string[], rows: readonly unknown[][]): string {
  return [tableHeader(header), ...rows.map(tableRow)].join("\n");
}
