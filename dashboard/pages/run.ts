import { PLANNER_REVISION } from "../../planner/model/result.ts";
import { instanceName, isBuiltIn, type Run } from "../../experiments/records.ts";
import {
  COST_TITLES,
  formatNumber,
  type Group,
  hasRevision,
  type Placed,
  runWarnings,
} from "../../experiments/statistics/mod.ts";
import type { Block, Facts, Notice, Page } from "../browser/page_types.ts";
import { repeatCommand } from "../repeat/command.ts";
import { growsTrees } from "../repeat/trees.ts";
import { cellLink } from "../selection.ts";
import { formatWhole, shownLabel } from "../wording.ts";
import { homesOf, missingPage, modelCrumb } from "./cell.ts";
import { notice } from "./lineup.ts";

/** The run that the address's `cell` and `seed` name. */
export function findRun(groups: Group[], query: URLSearchParams): (Placed & { run: Run }) | undefined {
  const seed = Number(query.get("seed") || NaN);
  for (const home of homesOf(groups, query.get("cell"))) {
    const run = home.contender.sample.read().find((each) => each.seed === seed);
    if (run) return { ...home, run };
  }
}

function runFacts({ group: { model }, contender }: Placed, run: Run): Facts {
  const shortened = run.rawLength !== null && run.rawLength !== run.length;
  const { cpuSeconds, plannerSeconds, metrics = {} } = run;
  const clocks = [
    `${formatNumber(run.seconds)} s in all`,
    cpuSeconds !== undefined && `${formatNumber(cpuSeconds)} s of CPU`,
    plannerSeconds !== undefined && `${formatNumber(plannerSeconds)} s by its own clock`,
  ];
  const facts = [
    { label: "Outcome", value: run.solved ? "Solved" : "Unsolved", detail: `stop: ${run.stop}` },
    {
      label: "First path (s)",
      value: formatNumber(run.firstPathSeconds),
      detail: clocks.filter(Boolean).join("\n"),
    },
    {
      label: "Length",
      value: formatNumber(run.length, 4),
      detail: shortened ? `${formatNumber(run.rawLength, 4)} before shortening` : undefined,
    },
    ...(["makespan", "flowtime"] as const).map((cost) =>
      typeof run[cost] === "number" && { label: COST_TITLES[cost], value: formatNumber(run[cost], 4) }
    ),
    isBuiltIn(contender.cell) || contender.cell.external
      ? { label: "Iterations", value: formatWhole(run.iterations), detail: `${formatWhole(run.nodes)} nodes` }
      : false,
    ...Object.entries(metrics).map(([label, value]) => (
      {
        label,
        value: Number.isInteger(value) ? formatWhole(value) : formatNumber(value, 4),
        detail: "as it reports",
      }
    )),
    contender.pooled &&
    { label: "Instance", value: run.instanceHash ?? String(run.seed), detail: instanceName(model, run.seed) },
    { label: "Worker", value: run.worker, detail: run.cpu },
  ];
  return { kind: "facts", id: "figures", facts: facts.filter((fact) => typeof fact === "object") };
}

const LEADS: Partial<Record<Run["stop"], string>> = {
  "invalid-path": "Invalid path: ",
  "crashed": "The planner crashed: ",
};

/** An error's first line is the reason. The rest is what the planner wrote, or where it threw. */
function errorNotice({ stop, error }: Run): Notice[] {
  if (!error) return [];
  const [reason, ...output] = error.split("\n");
  return [{
    kind: "notice",
    id: "error",
    tone: "error",
    lines: [(LEADS[stop] ?? "") + reason],
    output: output.join("\n") || undefined,
  }];
}

function repeatBlocks({ group: { model }, contender: { cell } }: Placed, run: Run): Block[] {
  if (!model.problem || cell.external) {
    return notice("imported", "plain", ["This run was imported from a log, which holds no path."]);
  }
  const caveats = [
    "Installed, the command is harrier plan.",
    cell.outside &&
    "It runs the planner as its campaign file and its own files are now, which may have changed.",
    isBuiltIn(cell) && run.stop === "time-limit" && run.iterations > 0 &&
    "The run stopped on time, so its iteration count repeats it exactly.",
    cell.settings.shorten && cell.settings.shortenAttempts === undefined &&
    "Shortening by time gives a slightly different final path each time.",
    hasRevision(cell) && run.revision !== PLANNER_REVISION &&
    `It ran on planner revision ${run.revision} and this is ${PLANNER_REVISION}, so the result may differ.`,
  ];
  const key = new URLSearchParams({ cell: cell.id, seed: String(run.seed) }).toString();
  return [
    {
      kind: "command",
      id: "command",
      title: "Repeat this run",
      command: repeatCommand(model, cell, run),
      caption: caveats.filter(Boolean).join(" "),
    },
    {
      kind: "motion",
      id: `motion ${key}`,
      title: run.solved ? "Path" : run.fault ? "Invalid path" : "Problem",
      run: key,
      solved: run.solved,
      canRepeat: growsTrees(cell) && run.stop !== "error",
    },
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
      ...errorNotice(run),
      ...notice(
        "warnings",
        "warning",
        runWarnings(contender.cell, run).map((text) => `${shownLabel(contender)}: ${text}.`),
      ),
      runFacts(found, run),
      ...repeatBlocks(found, run),
    ],
  };
}
