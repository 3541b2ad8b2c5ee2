import { isStale, type Run, type RunLookup, type TaskBlock } from "../../experiments/records.ts";
import { plural, printable } from "../../experiments/statistics/format.ts";
import { PLANNER_REVISION } from "../../planner/model/result.ts";
import type { StoreReader } from "../store/reader.ts";
import { withinBlocks } from "../store/seed_ranges.ts";

/** The results of these blocks that an older revision of the planners computed. */
export function staleRuns(store: StoreReader, blocks: readonly TaskBlock[]): Run[] {
  if (store.table.revisions.values().every((revision) => revision === PLANNER_REVISION)) return [];
  return [...Map.groupBy(blocks, ({ cell }) => cell.id).values()].flatMap((own) => {
    const { cell } = own[0];
    return withinBlocks(store.runs(cell.id).filter((run) => isStale(cell, run)), own);
  });
}

export function freshRuns(store: StoreReader): RunLookup {
  return (cellId) => store.runs(cellId).filter((run) => !isStale(store.cell(cellId)!, run));
}

export function describeStale(runs: Run[], areRerun: boolean): string {
  const revisions = printable([...new Set(runs.map(({ revision }) => revision))].join(" and "));
  const what = `${
    plural(runs.length, "stale result")
  } from planner revision ${revisions} (this is ${PLANNER_REVISION})`;
  return areRerun
    ? `Running again ${what}. The old runs stay in the store, as superseded.`
    : `Warning: reusing ${what}. --rerun-stale runs those tasks again, and deletes nothing.`;
}
