import { parse } from "../libraries/csv_parse.ts";
import { stringify } from "../libraries/csv_stringify.ts";
import { InputError } from "../planner/model/input_error.ts";

/**
 * Rows as CSV lines. Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers do not.
 * Null and undefined are empty, and Infinity is `Inf`, which R and pandas read as a number.
 */
export function formatCsvRows(rows: readonly (readonly unknown[])[]): string {
  return stringify(rows as unknown[][], {
    quoted_match: /[\r;\t]/,
    cast: {
      boolean: String,
      number: (value) => value === Infinity ? "Inf" : String(value),
      string: (text) => /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text,
    },
  });
}

export function formatCsv(columns: readonly string[], rows: readonly (readonly unknown[])[]): string {
  return formatCsvRows([columns, ...rows]);
}

/** The rows under a header line, keyed by its names. */
export function parseCsv(text: string): Record<string, string>[] {
  return parse(text, { columns: true, bom: true, skip_empty_lines: true });
}

/** Visits each row's cells as it is read, with the line that it ends on. Rows may differ in length. */
export function visitCsvRows(
  text: string,
  delimiter: string,
  visit: (cells: string[], line: number) => void,
): void {
  const on_record = (cells: string[], { lines }: { lines: number }): null => (visit(cells, lines), null);
  try {
    parse(text, { delimiter, on_record, relax_column_count: true, relax_quotes: true });
  } catch (error) {
    if (!(error as { code?: string }).code?.startsWith("CSV_")) throw error;
    throw new InputError(`malformed CSV: ${(error as Error).message}`);
  }
}
