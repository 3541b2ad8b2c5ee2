import {
  type Contender,
  type Estimate,
  formatNumber,
  formatPercent,
  formatSpread,
  type Group,
  type Spread,
} from "../../experiments/statistics/mod.ts";
import type { Entry, Table } from "../browser/page_types.ts";
import type { LookOf } from "../looks.ts";
import { cellLink } from "../selection.ts";
import { describeModel, formatInterval, formatWhole, shownLabel } from "../wording.ts";

const PAGE_ROWS = 200;

/** JSON has no Infinity, and an infinite time must sort after every other. */
function sortable(value: number | null | undefined): number | undefined {
  return value === null || value === undefined ? undefined : Math.min(value, Number.MAX_VALUE);
}

export function numberEntry(value: number | null | undefined, digits?: number): Entry {
  return { text: formatNumber(value, digits), value: sortable(value) };
}

export function countEntry(value: number | null): Entry {
  return { text: formatWhole(value), value: sortable(value) };
}

export function estimateEntry(estimate: Estimate, scale = 1): Entry {
  return {
    ...numberEntry(estimate.value * scale),
    detail: formatInterval(estimate, (end) => formatNumber(end * scale)),
  };
}

export function spreadEntry(spread: Spread | null, scale = 1): Entry {
  return { text: formatSpread(spread, scale), value: spread?.mean };
}

export function successEntry({ sample: { summary: { successRate } } }: Contender): Entry {
  const { value } = successRate;
  return { text: formatPercent(value), detail: formatInterval(successRate, formatPercent), value };
}

export function modelEntry({ model, modelLabel, stage, title }: Group): Entry {
  return {
    text: modelLabel,
    detail: describeModel(model) + (stage === "grid" ? "" : `; ${title.toLowerCase()}`),
    link: { page: "compare", model: modelLabel, stage, sort: null },
  };
}

export function contenderEntry(group: Group, contender: Contender, lookOf: LookOf): Entry {
  return {
    text: shownLabel(contender),
    look: lookOf(contender.cell),
    link: cellLink(group, contender),
    warning: contender.sample.summary.warnings.join("; ") || undefined,
  };
}

/** The rows from the address's `from` on, when there are too many to send at once. */
export function onePage<Row>(
  rows: readonly Row[],
  query: URLSearchParams,
): { rows: Row[]; paging: Table["paging"] } {
  if (rows.length <= PAGE_ROWS) return { rows: [...rows], paging: undefined };
  const asked = Number(query.get("from"));
  const from = Number.isInteger(asked) && asked > 0 && asked < rows.length ? asked : 0;
  const end = Math.min(from + PAGE_ROWS, rows.length);
  const paging = {
    text: `${formatWhole(from + 1)}–${formatWhole(end)} of ${formatWhole(rows.length)}`,
    previous: from > 0 ? { from: String(Math.max(0, from - PAGE_ROWS)) } : undefined,
    next: end < rows.length ? { from: String(end) } : undefined,
  };
  return { rows: rows.slice(from, end), paging };
}
