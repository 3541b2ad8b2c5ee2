import { PUBLISHED_ROWS, type PublishedRow } from "../../experiments/published.ts";
import type { ModelInfo } from "../../experiments/records.ts";
import { formatPercent, type TimeUnit } from "../../experiments/statistics/mod.ts";
import type { Column, Entry, Table } from "../browser/page_types.ts";
import { ownLook } from "../looks.ts";
import { countEntry, spreadEntry } from "./entries.ts";

const GROUP = "Published by Cazals and Feyeux";

export function publishedColumns(unit: TimeUnit): Column[] {
  return [
    { key: "publishedTime", title: `Mean time (${unit.name})` },
    { key: "publishedLength", title: "Length" },
    { key: "publishedSteeringRate", title: "Steering" },
    { key: "publishedNodes", title: "Nodes" },
  ].map((column) => ({ ...column, group: GROUP, alone: `Published ${column.title.toLowerCase()}` }));
}

export const PUBLISHED_CAVEAT =
  "The published runs (50 each, C++, one i9-13900H) refined until their limit and were " +
  "then shortened, so their lengths, steering rates and nodes compare only with runs that do the same.";

export function publishedEntries(row: PublishedRow | undefined, unit: TimeUnit): Entry[] {
  if (!row) return publishedColumns(unit).map(() => ({ text: "" }));
  const detail = row.successRate < 1 ? `${formatPercent(row.successRate)} solved` : undefined;
  return [
    { ...spreadEntry(row.solvedSeconds, unit.perSecond), detail },
    spreadEntry(row.length),
    { text: row.steeringRate.toFixed(3), value: row.steeringRate },
    countEntry(row.nodes),
  ];
}

/** The paper's rows for this model that are not already `beside` one of ours. */
export function otherPublishedRows(
  { problem }: ModelInfo,
  beside: Set<PublishedRow | undefined>,
  unit: TimeUnit,
): Table[] {
  const rows = PUBLISHED_ROWS.filter((row) =>
    problem?.builtIn && row.model === problem.source && !beside.has(row)
  );
  if (rows.length === 0) return [];
  return [{
    kind: "table",
    id: "published",
    title: "Published at other settings",
    caption: PUBLISHED_CAVEAT,
    columns: [
      { key: "algorithm", title: "Algorithm", text: true },
      { key: "delta", title: "δ" },
      { key: "moveProbability", title: "pᵣ" },
      ...publishedColumns(unit),
    ],
    sections: [{
      rows: rows.map((row) => [
        { text: row.algorithm, look: ownLook(row.algorithm) },
        ...[row.delta, row.moveProbability].map((value) => ({ text: String(value), value })),
        ...publishedEntries(row, unit),
      ]),
    }],
    empty: "",
  }];
}
