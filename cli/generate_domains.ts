import type { Command } from "../libraries/commander.ts";
import { printable } from "../experiments/statistics/format.ts";
import { isSameFile } from "../files/output.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";
import { addStructureFlags, decimal, readStructures, type StructureFlags } from "./structure_flags.ts";

interface Flags extends StructureFlags {
  radiusScale: number | "auto";
  out?: string;
}

type Writer = (out: string | undefined, generate: () => Promise<Problem>) => Promise<void>;

async function domainsProblem(startFile: string, endFile: string, flags: Flags): Promise<Problem> {
  for (const file of [startFile, endFile]) {
    if (flags.out && await isSameFile(flags.out, file)) throw new InputError(`--out would overwrite ${file}`);
  }
  const { generateDomains } = await import("../proteins/domains_problem.ts");
  const [start, end] = await readStructures(startFile, endFile, flags);
  return generateDomains(start, end, {
    ...flags,
    domains: flags.domain,
    onReport: (line) => console.error(printable(line)),
  });
}

export function defineDomains(command: Command, write: Writer): void {
  addStructureFlags(command)
    .option<number | "auto">(
      "--radius-scale <scale>",
      "multiplies the van der Waals radii; auto for the largest, from 0.7 to 1, that frees the rigid atoms",
      (text) => text.toLowerCase() === "auto" ? "auto" : decimal("--radius-scale")(text),
      "auto",
    )
    .action((start, end, flags: Flags) => write(flags.out, () => domainsProblem(start, end, flags)));
}
