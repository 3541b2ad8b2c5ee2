import { VERSION } from "../../planner/model/version.ts";
import { formatCount, hasRevision, hasRuns, listSome, type Placed, settingValue } from "../statistics/mod.ts";

/** What a reader needs to judge these results: their limits, seeds, CPU and version, as a sentence or two. */
export function describeConditions(all: readonly Placed[]): string {
  const contenders = all.map(({ contender }) => contender).filter(hasRuns);
  const ours = contenders.filter(({ cell }) => !cell.external);
  const distinct = <Value>(values: Value[]): Value[] => [...new Set(values)];
  const limit = (name: "timeLimit" | "maxIterations" | "memoryLimit" | "shorten", unit: string): string[] => {
    const values = distinct(contenders.map(({ cell }) => settingValue(cell, name)))
      .filter((value) => typeof value === "number").sort((a, b) => a - b);
    if (!values.some((value) => value > 0)) return [];
    return [`${values.length > 2 ? `${values[0]} to ${values.at(-1)}` : values.join(" or ")} ${unit}`];
  };
  const limits = [
    ...limit("timeLimit", "s"),
    ...limit("maxIterations", "iterations"),
    ...limit("memoryLimit", "MiB"),
  ];
  const revisions = distinct(
    ours.filter(({ cell }) => hasRevision(cell)).flatMap(({ sample }) => sample.summary.revisions),
  );
  const logs = distinct(
    contenders.filter(({ cell }) => cell.external).flatMap(({ sample }) => sample.summary.revisions),
  );
  const parts = [
    `Limits: ${limits.join(", ")}`,
    ...limit("shorten", "s").map((seconds) => `Shortened for ${seconds}`),
    describeSeeds(contenders),
    `CPU: ${listSome(distinct(contenders.flatMap(({ sample }) => sample.summary.cpus))) || "unknown"}`,
    `Harrier ${VERSION}${revisions.length > 0 ? `, planner revision ${listSome(revisions)}` : ""}`,
    ...logs.length > 0 ? [`Logs of ${listSome(logs)}`] : [],
  ];
  return `${parts.join(". ")}.`;
}

function describeSeeds(contenders: Placed["contender"][]): string {
  const span = (values: number[], joint: string): string => {
    const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return least === most ? formatCount(least) : `${formatCount(least)}${joint}${formatCount(most)}`;
  };
  const runs = `Runs: ${span(contenders.map(({ sample }) => sample.summary.runs), " to ")} each`;
  // A log's runs have serial numbers and no seeds.
  const seeds = contenders.filter(({ cell }) => !cell.external).flatMap(({ sample }) =>
    sample.summary.seeds!
  );
  return seeds.length > 0 ? `${runs}, with seeds ${span(seeds, "–")}` : runs;
}
