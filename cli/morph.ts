import { resolve } from "node:path";
import type { Command } from "../libraries/commander.ts";
import { printable } from "../experiments/statistics/format.ts";
import { checkWritable, isSameFile, writeFileSafely } from "../files/output.ts";
import { InputError } from "../planner/model/input_error.ts";
import { formatProblem } from "../problems/format.ts";
import { formatPathFile } from "../problems/omplapp/path_file.ts";
import { morph } from "../proteins/morph.ts";
import { CORE_SCALE } from "../proteins/plan/cores.ts";
import { SEARCH_SECONDS } from "../proteins/plan/route.ts";
import { formatReport, reportOn } from "../proteins/report.ts";
import { describeReport } from "../proteins/report_text.ts";
import { castOf } from "../proteins/writing/cast.ts";
import { movieFiles } from "../proteins/writing/movie_files.ts";
import { seconds, wholeNumber } from "./number_flags.ts";
import { ProgressLine } from "./progress_line.ts";
import { addStructureFlags, decimal, readStructures, type StructureFlags } from "./structure_flags.ts";

interface Flags extends StructureFlags {
  out: string;
  report?: string;
  proof?: string;
  radiusScale: number;
  timeLimit: number;
  seed: number;
}

/** A log gets a line a second at first, and fewer as a run goes on. */
const LOG_PACE = { first: 1, after: (seconds: number): number => Math.max(seconds + 1, 1.25 * seconds) };

export function define(command: Command): void {
  command
    .requiredOption(
      "--out <file>",
      "the movie: a .pdb or .cif file, or a .dcd file with a .topology.pdb beside it",
    )
    .option("--report <file>", "write the domains, the pairing, and what is proved and measured, as JSON")
    .option("--proof <name>", "write the cores' problem and path as NAME.json and NAME.path, for `verify`");
  addStructureFlags(command)
    .option(
      "--radius-scale <scale>",
      "multiplies the cores' van der Waals radii, from 0.7 to 1",
      decimal("--radius-scale"),
      CORE_SCALE,
    )
    .option(
      "--time-limit <seconds>",
      "for the search, if the direct motion is blocked",
      seconds("--time-limit", 0.001),
      SEARCH_SECONDS,
    )
    .option(
      "--seed <n>",
      "of the search, and of the detours that side chains try",
      wholeNumber("--seed", 0, 2 ** 32 - 1),
      1,
    )
    .action(run);
}

async function checkOutputs(outputs: string[], inputs: string[]): Promise<void> {
  for (const [index, path] of outputs.entries()) {
    for (const input of inputs) {
      if (await isSameFile(path, input)) {
        throw new InputError(`${path}: a structure is read from this file; name another`);
      }
    }
    if (outputs.slice(0, index).some((other) => resolve(other) === resolve(path))) {
      throw new InputError(`${path}: two outputs have this name`);
    }
    await checkWritable(path);
  }
}

async function run(startFile: string, endFile: string, flags: Flags): Promise<void> {
  const movies = movieFiles(flags.out);
  const proofs = flags.proof === undefined ? [] : [`${flags.proof}.json`, `${flags.proof}.path`];
  if (/\.(pdb|ent|cif|mmcif|gz)$/i.test(flags.report ?? "")) {
    throw new InputError(`--report ${flags.report}: the report is JSON; give it a name that ends in .json`);
  }
  const outputs = [
    ...movies.map(({ path }) => path),
    ...flags.report === undefined ? [] : [flags.report],
    ...proofs,
  ];
  await checkOutputs(outputs, [startFile, endFile]);

  const line = new ProgressLine(LOG_PACE);
  try {
    line.show("reading the structures");
    const [start, end] = await readStructures(startFile, endFile, flags);
    const result = await morph(start, end, {
      ...flags,
      domains: flags.domain,
      onProgress: (text) => line.show(text),
    });
    line.show("measuring the movie");
    const report = reportOn(result), cast = castOf(result.molecule, result.domains);
    line.show(`writing ${result.frames.length} frames`);
    for (const { path, format } of movies) await writeFileSafely(path, format(cast, result.frames));
    if (flags.report !== undefined) await writeFileSafely(flags.report, formatReport(report));
    if (proofs.length > 0) {
      await writeFileSafely(proofs[0], formatProblem(result.route.problem));
      await writeFileSafely(proofs[1], formatPathFile(result.route.path));
    }
    line.clear();
    for (const text of [...describeReport(report), `wrote ${outputs.join(", ")}`]) {
      console.error(printable(text));
    }
    if (!report.proved.holds) Deno.exitCode = 1;
  } finally {
    line.clear();
  }
}
