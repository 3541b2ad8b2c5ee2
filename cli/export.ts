import { type Command, Option } from "../libraries/commander.ts";
import { dirname, join } from "node:path";
import { openCampaign } from "../coordinator/store/open.ts";
import type { CampaignView } from "../coordinator/store/view.ts";
import { latexDocument } from "../experiments/exports/latex.ts";
import { omplLogs } from "../experiments/exports/ompl/write.ts";
import { runsCsv } from "../experiments/exports/runs_csv.ts";
import { checkBaseline, selectStage } from "../experiments/exports/selection.ts";
import { summaryCsv } from "../experiments/exports/summary_csv.ts";
import { fileError } from "../files/file_error.ts";
import { checkWritable, isSameFile, writeAll, writeFileSafely } from "../files/output.ts";
import { InputError } from "../planner/model/input_error.ts";

const FORMATS = ["runs", "summary", "latex", "ompl", "html", "jsonl"] as const;
type Format = typeof FORMATS[number];
type Pieces = Iterable<string> | AsyncIterable<string>;

interface Options {
  format: Format;
  out?: string;
  stage?: string;
  baseline?: string;
}

const APPLIES_TO: Record<"stage" | "baseline", Format[]> = {
  stage: ["runs", "summary", "latex", "ompl"],
  baseline: ["summary", "latex"],
};

export function define(command: Command): void {
  command
    .argument("<dir>", "the campaign's folder")
    .addOption(new Option("--format <format>", "what to write").choices(FORMATS).default("runs"))
    .option("--out <path>", "the file to write instead of standard output; for ompl, the folder of logs")
    .option("--stage <stage>", "only this stage, such as final or tune-delta")
    .option(
      "--baseline <name>",
      "the algorithm or label that speed-ups are measured against (default: the fastest)",
    )
    .action(async (dir: string, options: Options) => {
      await checkOptions(dir, options);
      await using view = await openCampaign(dir);
      if (options.format === "ompl") return await writeLogs(view, options.out!, options.stage);
      const pieces = await render(view, options);
      await (options.out === undefined ? print(pieces) : writeFileSafely(options.out, pieces));
    });
}

async function checkOptions(dir: string, options: Options): Promise<void> {
  const { format, out } = options;
  for (const flag of ["stage", "baseline"] as const) {
    if (options[flag] === undefined || APPLIES_TO[flag].includes(format)) continue;
    throw new InputError(`--${flag} applies to the formats ${APPLIES_TO[flag].join(", ")}, not to ${format}`);
  }
  if (format === "ompl" && !out) {
    throw new InputError("--format ompl writes a log a model: give a folder as --out");
  }
  if (format === "ompl" || out === undefined) return;
  await checkWritable(out);
  // The store's own files have none of these endings.
  const target = await Deno.realPath(out).catch(() => undefined);
  if (target && !/\.(csv|tex|html?|jsonl|txt)$/i.test(target) && await isSameFile(dirname(target), dir)) {
    throw new InputError(`${out}: this may be one of the campaign's own files, so it is not overwritten`);
  }
}

async function render(view: CampaignView, { format, stage, baseline }: Options): Promise<Pieces> {
  if (format === "html") return [await (await import("../dashboard/report.ts")).htmlReport(view)];
  if (format === "jsonl") return (await import("../coordinator/archive/mod.ts")).archiveLines(view);
  const groups = selectStage(view, stage);
  if (format === "runs") return runsCsv(groups);
  checkBaseline(groups, baseline);
  return format === "latex" ? latexDocument(view.name, groups, baseline) : summaryCsv(groups, baseline);
}

async function writeLogs(view: CampaignView, folder: string, stage?: string): Promise<void> {
  const logs = omplLogs(view.name, selectStage(view, stage), new Date());
  if (logs.length === 0) throw new InputError("the campaign has no results yet, so there is no log to write");
  await Deno.mkdir(folder, { recursive: true }).catch((error) => {
    if (!(error instanceof Deno.errors.AlreadyExists)) throw fileError(folder, "write", error);
    throw new InputError(`${folder}: it is a file, and --format ompl writes into a folder`);
  });
  for (const { fileName } of logs) await checkWritable(join(folder, fileName));
  for (const { fileName, text } of logs) {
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
