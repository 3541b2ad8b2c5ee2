import type { Column, Entry } from "./page_types.ts";

const WORDS = new Intl.Collator("en", { numeric: true });

/** Orders by `sort`, a column's key with `-` before it for descending. Rows with no value stay last. */
export function sortBy<Row>(
  rows: readonly Row[],
  sort: string,
  read: (row: Row) => string | number | null | undefined,
): Row[] {
  const sign = sort.startsWith("-") ? -1 : 1;
  return rows.toSorted((first, second) => {
    const [a, b] = [read(first) ?? null, read(second) ?? null];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sign * (typeof a === "number" && typeof b === "number" ? a - b : WORDS.compare(`${a}`, `${b}`));
  });
}

export function sortRows(rows: Entry[][], columns: Column[], sort: string | null): Entry[][] {
  const index = columns.findIndex(({ key }) => sort === key || sort === `-${key}`);
  if (sort === null || index < 0) return rows;
  return sortBy(rows, sort, (row) => columns[index].text ? row[index].text : row[index].value);
}
