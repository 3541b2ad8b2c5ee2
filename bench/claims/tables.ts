import { PUBLISHED_ROWS } from "../../experiments/published.ts";
import type { Run } from "../../experiments/records.ts";
import {
  ALPHA,
  ascending,
  byMedian,
  compareWith,
  type Contender,
  formatEstimate,
  formatNumber,
  formatP,
  formatPercent,
  formatSpeedUp,
  formatSpread,
  type Group,
  holm,
  medianRatio,
  settingCurves,
} from "../../experiments/statistics/mod.ts";
import { type Entry, moveProbability, type Pair } from "./evidence.ts";
import { markdownTable } from "../markdown.ts";

function evidenceTable(header: string[], rows: unknown[][]): string {
  return rows.length === 0 ? "Not tested by these campaigns." : markdownTable(header, rows);
}

function solvedOf({ sample: { summary } }: Contender): string {
  return `${summary.solved}/${summary.runs}`;
}

function nameOf({ cell: { settings: { algorithm, timeLimit: _, ...settings } } }: Contender): string {
  const pairs = Object.entries(settings).map((pair) => pair.join("=").replace("moveProbability", "p_r"));
  return [algorithm, ...pairs].join(" ");
}

/** The paper's rows, each beside our entry that has the most runs. */
export function publishedTable(entries: Entry[]): string {
  const header = [
    "model",
    "algorithm",
    "delta",
    "p_r",
    "solved",
    "limit, s",
    "median s",
    "mean s",
    "steering",
  ];
  return evidenceTable(
    [...header, "paper: solved", "paper: mean s", "paper: steering"],
    PUBLISHED_ROWS.map((row) => {
      const [entry] = entries.filter(({ published }) => published === row)
        .sort((a, b) => b.sample.summary.runs - a.sample.summary.runs);
      const summary = entry?.sample.summary;
      const ours = !summary ? ["not run", "", "", "", ""] : [
        solvedOf(entry),
        summary.timeLimit,
        formatEstimate(summary.medianSeconds),
        formatSpread(summary.solvedSeconds),
        formatNumber(summary.steeringRate, 2),
      ];
      const theirs = [formatPercent(row.successRate), formatSpread(row.solvedSeconds), row.steeringRate];
      return [row.model, row.algorithm, row.delta, row.moveProbability, ...ours, ...theirs];
    }),
  );
}

export function successTable(entries: Entry[]): string {
  return evidenceTable(
    ["model", "contender", "limit, s", "solved", "success rate", "median s", "steering"],
    entries.map((entry) => {
      const { timeLimit, successRate, medianSeconds, steeringRate } = entry.sample.summary;
      const figures = [
        formatEstimate(successRate),
        formatEstimate(medianSeconds),
        formatNumber(steeringRate, 2),
      ];
      return [entry.group.modelLabel, nameOf(entry), timeLimit, solvedOf(entry), ...figures];
    }),
  );
}

/** A further column: the ratio of the medians of some figure of a run, over the runs that have it. */
export type Ratio = [heading: string, read: (run: Run) => number | null];

/** A row a pair. The table is one family of tests. */
export function pairTable(pairs: Pair[], ratios: Ratio[] = []): string {
  const comparisons = pairs.map(([subject, baseline]) => compareWith(baseline, [subject])[0]);
  const adjusted = holm(comparisons.map(({ p }) => p));
  const rows = pairs.map(([subject, baseline], index) => {
    const { verdict } = comparisons[index];
    const [ours, theirs] = [subject, baseline].map((entry) => entry.published?.solvedSeconds.mean);
    return [
      subject.group.modelLabel,
      nameOf(subject),
      nameOf(baseline),
      `${solvedOf(subject)}, ${solvedOf(baseline)}`,
      formatSpeedUp(comparisons[index]),
      formatP(adjusted[index]),
      adjusted[index] < ALPHA || verdict === "too few runs" ? verdict : "no clear difference",
      formatNumber(ours && theirs && theirs / ours),
      ...ratios.map(([, read]) => {
        const values = ({ sample }: Entry): Float64Array =>
          ascending(sample.runs.flatMap((run) => read(run) ?? []));
        return formatEstimate(medianRatio(values(subject), values(baseline)));
      }),
    ];
  });
  const header = [
    "model",
    "contender",
    "against",
    "solved",
    "speed-up",
    "p",
    "contender is",
    "paper's speed-up",
  ];
  return evidenceTable([...header, ...ratios.map(([heading]) => heading)], rows);
}

/** Where the curve of time against p_r has its least median, and how far that is from being the only choice. */
export function optimumTable(groups: Group[]): string {
  const rows = groups.filter(({ tuned }) => tuned === "moveProbability").flatMap((
    { modelLabel, contenders },
  ) =>
    settingCurves(contenders, "moveProbability").flatMap(({ label, points }) => {
      const [best, ...others] = byMedian(points.map(({ contender }) => contender));
      const tried = points.map(({ x }) => x).join(", ");
      if (!best?.sample.summary.solved) return [[modelLabel, label, "none solved", "", tried]];
      const close = compareWith(best, others).filter(({ verdict }) => verdict !== "slower");
      const range = [best, ...close.map(({ contender }) => contender)].map(moveProbability).sort((a, b) =>
        a - b
      );
      return [[
        modelLabel,
        label,
        moveProbability(best),
        range.join(", "),
        tried,
      ]];
    })
  );
  return evidenceTable(["model", "contender", "p_r of least median", "not clearly slower", "tried"], rows);
}
