import type { CampaignProgress, CampaignView } from "../../coordinator/store/view.ts";
import {
  ABSENT,
  formatDuration,
  formatNumber,
  formatPercent,
  type Group,
  plural,
} from "../../experiments/statistics/mod.ts";
import type { Facts, Table } from "../browser/page_types.ts";
import { cellLink } from "../selection.ts";
import { formatWhole, shownLabel } from "../wording.ts";
import { countEntry } from "./entries.ts";

const MOST_FAILURES = 100;
const MOST_MESSAGE_LENGTH = 600;
const SILENT_SECONDS = 30;

export function progressFacts(progress: CampaignProgress): Facts {
  const { state, total, laterTasks, done, failed, leased, resultsPerSecond, etaSeconds, workers } = progress;
  const share = total === 0 ? 1 : Math.min(1, done / (total + laterTasks));
  const heard = workers.filter(({ secondsSinceSeen }) => secondsSinceSeen < SILENT_SECONDS);
  const threads = heard.reduce((sum, worker) => sum + worker.threads, 0);
  const later = laterTasks > 0 ? `, and up to ${formatWhole(laterTasks)} in later stages` : "";
  const live = [
    {
      label: "Time left",
      value: etaSeconds === null ? ABSENT : formatDuration(etaSeconds),
      detail: "estimated",
    },
    { label: "Throughput", value: formatNumber(resultsPerSecond), detail: "results a second" },
    {
      label: "Workers",
      value: formatWhole(heard.length),
      detail: `${plural(threads, "thread")}, ${formatWhole(leased)} leased`,
    },
  ];
  const idle = {
    label: "State",
    value: state === "finished" ? "Finished" : "Not running",
    detail: state === "finished" ? "every task has a result" : "sweep resumes it",
  };
  return {
    kind: "facts",
    id: "progress",
    progress: share,
    facts: [
      {
        label: "Progress",
        value: formatPercent(share),
        detail: `${formatWhole(done)} of ${plural(total, "task")}${later}`,
      },
      ...state === "running" ? live : [idle],
      { label: "Failed", value: formatWhole(failed), detail: "ended in an error" },
    ],
  };
}

export function workerTable({ workers, state }: CampaignProgress): Table {
  const rows = workers.map(({ name, cpu, threads, leased, finished, secondsSinceSeen }) => [
    { text: name },
    { text: cpu },
    ...[threads, leased, finished].map(countEntry),
    {
      text: `${formatDuration(secondsSinceSeen)} ago`,
      value: Math.round(secondsSinceSeen),
      warning: state === "running" && secondsSinceSeen >= SILENT_SECONDS ? "silent" : undefined,
    },
  ]);
  return {
    kind: "table",
    id: "workers",
    title: "Workers",
    columns: [
      { key: "worker", title: "Worker", text: true },
      { key: "cpu", title: "CPU", text: true },
      { key: "threads", title: "Threads" },
      { key: "leased", title: "Leased" },
      { key: "finished", title: "Finished" },
      { key: "seen", title: "Last sign of life" },
    ],
    sections: [{ rows }],
    empty: state === "running" ? "No worker has connected yet." : "No worker is connected.",
  };
}

export function failureTable(view: CampaignView, groups: Group[]): Table {
  const failures = view.failures();
  const shown = failures.slice(-MOST_FAILURES);
  const cellIds = new Set(shown.map(({ cellId }) => cellId));
  const homes = groups.flatMap((group) =>
    group.contenders.filter(({ cell }) => cellIds.has(cell.id)).map((contender) => ({ group, contender }))
  );
  const rows = shown.map(({ cellId, seed, worker, error = "" }) => {
    const home = homes.find(({ contender }) => contender.cell.id === cellId);
    const link = home && { ...cellLink(home.group, home.contender), page: "run", seed: String(seed) };
    return [
      { text: home?.group.modelLabel ?? ABSENT },
      { text: home ? shownLabel(home.contender) : cellId, link },
      { text: String(seed), value: seed },
      { text: worker },
      { text: error.length > MOST_MESSAGE_LENGTH ? `${error.slice(0, MOST_MESSAGE_LENGTH)}…` : error },
    ];
  });
  return {
    kind: "table",
    id: "failures",
    title: "Failed tasks",
    caption: failures.length > shown.length
      ? `${shown.length} of ${formatWhole(failures.length)}. The runs export has them all.`
      : undefined,
    columns: [
      { key: "model", title: "Model", text: true },
      { key: "contender", title: "Contender", text: true },
      { key: "seed", title: "Seed" },
      { key: "worker", title: "Worker", text: true },
      { key: "message", title: "Message", text: true },
    ],
    sections: [{ rows }],
    empty: "No task has failed.",
  };
}
