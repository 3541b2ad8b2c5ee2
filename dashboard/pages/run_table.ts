import { instanceName, type Run } from "../../experiments/records.ts";
import { ABSENT, COST_TITLES, costsOf, type Group, type Placed } from "../../experiments/statistics/mod.ts";
import type { Column, Entry, Table } from "../browser/page_types.ts";
import { sortBy } from "../browser/sort_rows.ts";
import { countEntry, numberEntry, onePage } from "./entries.ts";

interface RunColumn extends Column {
  read(run: Run): string | number | null | undefined;
  entry?(value: number | null): Entry;
}

function field(
  key: Exclude<keyof Run, "solved" | "lengthOverTime" | "metrics" | "fault">,
  title: string,
  entry?: RunColumn["entry"],
): RunColumn {
  return { key, title, text: !entry || undefined, entry, read: (run) => run[key] };
}

/** The seed's column aside. Where seeds take files in turn, or files are pooled, each run names its own. */
function runColumns({ group: { model }, contender }: Placed, groups: Group[]): RunColumn[] {
  const { cpuSeconds, iterations, nodes, pathsBy } = contender.sample.summary;
  const isPool = model.family !== undefined && !model.problem;
  const files = new Map(
    (isPool ? groups : []).flatMap(({ modelLabel, contenders }) =>
      contenders.map(({ cell }) => [cell.id, modelLabel])
    ),
  );
  const instance = (run: Run): string => files.get(run.cellId) ?? instanceName(model, run.seed);
  return [
    (isPool || model.family?.turns && contender.pooled) &&
    { key: "instance", title: "Instance", text: true, read: instance },
    field("stop", "Stop"),
    field("firstPathSeconds", "First path (s)", numberEntry),
    field("seconds", "Total (s)", numberEntry),
    cpuSeconds !== null && field("cpuSeconds", "CPU (s)", numberEntry),
    ...costsOf([contender]).map((cost) => field(cost, COST_TITLES[cost], (value) => numberEntry(value, 4))),
    pathsBy.length > 0 && { ...field("pathBy", "Path by"), read: ({ pathBy }: Run) => pathBy ?? ABSENT },
    iterations !== null && field("iterations", "Iterations", countEntry),
    nodes !== null && field("nodes", "Nodes", countEntry),
    field("worker", "Worker"),
    field("cpu", "CPU"),
  ].filter((column) => typeof column === "object");
}

export function runTable(home: Placed, groups: Group[], query: URLSearchParams): Table {
  const columns = runColumns(home, groups);
  const seed: RunColumn = { key: "seed", title: "Seed", read: (run) => run.seed };
  const sort = query.get("sort") ?? "";
  const by = [seed, ...columns].find(({ key }) => sort === key || sort === `-${key}`);
  const { runs } = home.contender.sample;
  const { rows, paging } = onePage(by ? sortBy(runs, sort, by.read) : runs, query);
  const entries = (run: Run): Entry[] => [
    {
      text: `Run ${run.seed}`,
      value: run.seed,
      link: { page: "run", cell: run.cellId, seed: String(run.seed) },
    },
    ...columns.map(({ read, entry }) =>
      entry ? entry(read(run) as number ?? null) : { text: String(read(run)) }
    ),
  ];
  return {
    kind: "table",
    id: "runs",
    title: "Runs",
    columns: [seed, ...columns].map(({ key, title, text }) => ({ key, title, text })),
    sections: [{ rows: rows.map(entries) }],
    paging,
    empty: "None of its runs has finished yet.",
  };
}
