import { type Command, Option } from "../libraries/commander.ts";
import { dirname, join } from "node:path";
import { openCampaign } from "../coordinator/store/open.ts";
import type { CampaignView } from "../coordinator/store/view.ts";
import type { ExportedFile } from "../experiments/exports/files.ts";
import { latexDocument, latexTable } from "../experiments/exports/latex/document.ts";
import { omplLogs } from "../experiments/exports/ompl/write.ts";
import { runsCsv } from "../experiments/exports/runs_csv.ts";
import { checkBaseline, selectStage } from "../experiments/exports/selection.ts";
import { bestCsv, scalingCsv, summaryCsv } from "../experiments/exports/summary_csv.ts";
import { textTables } from "../experiments/exports/text_table.ts";
import {
  campaignWarnings,
  type Group,
  printable,
  scalings,
  withPools,
} from "../experiments/statistics/mod.ts";
import { fileError } from "../files/file_error.ts";
import { checkWritable, isSameFile, writeAll, writeFileSafely } from "../files/output.ts";
import { InputError } from "../planner/model/input_error.ts";

const FORMATS = [
  "runs",
  "summary",
  "best",
  "scaling",
  "text",
  "latex",
  "svg",
  "ompl",
  "html",
  "jsonl",
] as const;
type Format = typeof FORMATS[number];
type Pieces = Iterable<string> | AsyncIterable<string>;

interface Options {
  format: Format;
  out?: string;
  stage?: string;
  baseline?: string;
  table?: string;
}

const APPLIES_TO: Record<"stage" | "baseline" | "table", Format[]> = {
  stage: ["runs", "summary", "best", "scaling", "text", "latex", "ompl"],
  baseline: ["summary", "best", "scaling", "text", "latex", "svg", "html"],
  table: ["latex"],
};

/** What each format that fills a folder writes there. */
const FOLDERS: Partial<Record<Format, string>> = { ompl: "a log a model", svg: "a file a chart" };

export function define(command: Command): void {
  command
    .argument("<dir>", "the campaign's folder")
    .addOption(new Option("--format <format>", "what to write").choices(FORMATS).default("runs"))
    .option("--out <path>", "the file to write instead of standard output; for ompl and svg, the folder")
    .option("--stage <stage>", "only this stage, such as final or tune-delta")
    .option(
      "--baseline <name>",
      "the algorithm or label that speed-ups are measured against (default: the fastest)",
    )
    .option("--table <label>", "for latex, only the table with this label, such as summary, to \\input")
    .action(async (dir: string, options: Options) => {
      await checkOptions(dir, options);
      await using view = await openCampaign(dir);
      const { format, out, stage, baseline } = options;
      if (format === "jsonl") {
        return await write((await import("../coordinator/archive/mod.ts")).archiveLines(view), out);
      }
      const groups = selectStage(view, stage);
      checkBaseline(groups, baseline);
      if (FOLDERS[format]) await writeFolder(await renderFiles(view, groups, options), out!, format);
      else await write(await render(view, groups, options), out);
      if (format === "text" && out === undefined) return;
      for (const warning of campaignWarnings(groups)) console.error(`Warning: ${printable(warning)}`);
    });
}

async function checkOptions(dir: string, options: Options): Promise<void> {
  const { format, out } = options;
  for (const flag of ["stage", "baseline", "table"] as const) {
    if (options[flag] === undefined || APPLIES_TO[flag].includes(format)) continue;
    throw new InputError(`--${flag} applies to the formats ${APPLIES_TO[flag].join(", ")}, not to ${format}`);
  }
  if (FOLDERS[format] && !out) {
    throw new InputError(`--format ${format} writes ${FOLDERS[format]}: give a folder as --out`);
  }
  if (FOLDERS[format] || out === undefined) return;
  await checkWritable(out);
  // The store's own files have none of these endings.
  const target = await Deno.realPath(out).catch(() => undefined);
  if (target && !/\.(csv|tex|html?|jsonl|txt)$/i.test(target) && await isSameFile(dirname(target), dir)) {
    throw new InputError(`${out}: this may be one of the campaign's own files, so it is not overwritten`);
  }
}

async function render(
  view: CampaignView,
  groups: Group[],
  { format, baseline, table }: Options,
): Promise<Pieces> {
  switch (format) {
    case "html":
      return [await (await import("../dashboard/report.ts")).htmlReport(view, baseline)];
    case "latex":
      return table === undefined
        ? latexDocument(view.name, groups, baseline)
        : [latexTable(table, groups, baseline)];
    case "text":
      return [`${textTables(groups, baseline)}\n`];
    case "summary":
      return summaryCsv(groups, baseline);
    case "best":
      return bestCsv(groups, baseline);
    case "scaling":
      if (scalings(withPools(groups)).length > 0) return scalingCsv(groups, baseline);
      throw new InputError(
        "the campaign has no family whose models differ along an axis; --format best has all models",
      );
    default:
      return runsCsv(groups);
  }
}

async function renderFiles(
  view: CampaignView,
  groups: Group[],
  { format, baseline }: Options,
): Promise<ExportedFile[]> {
  if (format === "ompl") return omplLogs(view.name, groups, new Date());
  return await (await import("../dashboard/svg_charts.ts")).svgCharts(view, baseline);
}

function write(pieces: Pieces, out?: string): Promise<void> {
  return out === undefined ? print(pieces) : writeFileSafely(out, pieces);
}

async function writeFolder(files: ExportedFile[], folder: string, format: Format): Promise<void> {
  if (files.length === 0) {
    throw new InputError("the campaign has no results yet, so there is nothing to write");
  }
  await Deno.mkdir(folder, { recursive: true }).catch((error) => {
    if (!(error instanceof Deno.errors.AlreadyExists)) throw fileError(folder, "write", error);
    throw new InputError(`${folder}: it is a file, and --format ${format} writes into a folder`);
  });
  for (const { fileName } of files) await checkWritable(join(folder, fileName));
  for (const { fileName, text } of files) {
    await writeFileSafely(join(folder, fileName), text);
    console.error(`Wrote ${join(folder, fileName)}`);
  }
}

async function print(pieces: Pieces): Promise<void> {
  const encoder = new TextEncoder();
  for await (const piece of pieces) {
    try {
      await writeAll(Deno.stdout, encoder.encode(piece));
    } catch (error) {
      // A reader such as `head` has seen all that it wants.
      if (error instanceof Deno.errors.BrokenPipe) return;
      throw fileError("standard output", "write", error);
    }
  }
}
