import { PLANNER_REVISION } from "../../planner/model/result.ts";
import type { Run } from "../../experiments/records.ts";
import { formatNumber, type Group } from "../../experiments/statistics/mod.ts";
import type { Block, Facts, Page } from "../browser/page_types.ts";
import { repeatCommand } from "../repeat/command.ts";
import { cellLink } from "../selection.ts";
import { formatWhole, shownLabel } from "../wording.ts";
import { type Home, homesOf, missingPage, modelCrumb } from "./cell.ts";
import { notice } from "./lineup.ts";

/** The run that the address's `cell` and `seed` name. */
export function findRun(groups: Group[], query: URLSearchParams): (Home & { run: Run }) | undefined {
  const seed = Number(query.get("seed") || NaN);
  for (const home of homesOf(groups, query.get("cell"))) {
    const run = home.contender.sample.runs.find((each) => each.seed === seed);
    if (run) return { ...home, run };
  }
}

function runFacts(run: Run): Facts {
  const shortened = run.rawLength !== null && run.rawLength !== run.length;
  return {
    kind: "facts",
    id: "figures",
    facts: [
      { label: "Outcome", value: run.solved ? "Solved" : "Unsolved", detail: `stop: ${run.stop}` },
      {
        label: "First path (s)",
        value: formatNumber(run.firstPathSeconds),
        detail: `${formatNumber(run.seconds)} s in all`,
      },
      {
        label: "Length",
        value: formatNumber(run.length, 4),
        detail: shortened ? `${formatNumber(run.rawLength, 4)} before shortening` : undefined,
      },
      { label: "Iterations", value: formatWhole(run.iterations), detail: `${formatWhole(run.nodes)} nodes` },
      { label: "Worker", value: run.worker, detail: run.cpu },
    ],
  };
}

function repeatBlocks({ group, contender: { cell } }: Home, run: Run): Block[] {
  const { problem } = group.model;
  if (!problem || cell.external) {
    return notice("imported", "plain", ["This run was imported from a log, which holds no path."]);
  }
  const caveats = [
    "Installed, the command is harrier plan.",
    run.stop === "time-limit" && "The run stopped on time, so its iteration count repeats it exactly.",
    cell.settings.shorten && cell.settings.shortenAttempts === undefined &&
    "Shortening by time gives a slightly different final path each time.",
    run.revision !== PLANNER_REVISION &&
    `It ran on planner revision ${run.revision} and this is ${PLANNER_REVISION}, so the result may differ.`,
  ];
  const key = new URLSearchParams({ cell: cell.id, seed: String(run.seed) }).toString();
  return [
    {
      kind: "command",
      id: "command",
      title: "Repeat this run",
      command: repeatCommand(problem.source, cell, run),
      caption: caveats.filter(Boolean).join(" "),
    },
    { kind: "motion", id: `motion ${key}`, run: key, solved: run.solved, canRepeat: run.stop !== "error" },
  ];
}

export function runPage(groups: Group[], query: URLSearchParams): Page {
  const found = findRun(groups, query);
  if (!found) return missingPage("run");
  const { group, contender, run } = found;
  const { sort: _sort, from: _from, ...backToRuns } = cellLink(group, contender);
  return {
    title: `Run ${run.seed}`,
    trail: [modelCrumb(group), { label: shownLabel(contender), link: backToRuns, chosen: false }],
    filters: [],
    blocks: [
      ...notice("error", "error", run.error ? [run.error] : []),
      runFacts(run),
      ...repeatBlocks(found, run),
    ],
  };
}
