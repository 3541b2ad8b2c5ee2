import type { Command } from "../libraries/commander.ts";
import { quote } from "../files/file_error.ts";
import { checkWritable, isSameFile, writeFileSafely } from "../files/output.ts";
import { parseDecimal } from "../files/text.ts";
import { CRADLE_DEFAULTS, generateCradle } from "../problems/generators/cradle.ts";
import { DISCS_DEFAULTS, generateDiscs } from "../problems/generators/discs.ts";
import { generateDomains } from "../proteins/domains_problem.ts";
import { formatProblem } from "../problems/format.ts";
import { readStructure, type Structure } from "../proteins/structure.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";

interface DomainsFlags {
  domain?: string[];
  radiusScale: number | "auto";
  align?: string;
  startModel?: number;
  endModel?: number;
  hydrogens?: boolean;
  ligands: boolean;
  out?: string;
}

function readNumber(flag: string, text: string): number {
  const number = parseDecimal(text);
  if (number === undefined) throw new InputError(`${flag}: expected a number, got ${quote(text)}`);
  return number;
}

function numberFlag(command: Command, flag: string, help: string, preset?: number): void {
  command.option(`${flag} <number>`, help, (text) => readNumber(flag, text), preset);
}

function addGenerator(parent: Command, name: string, summary: string): Command {
  return parent.command(name).description(summary)
    .option("--out <file>", "the problem file to write (default: standard output)");
}

async function write(out: string | undefined, generate: () => Problem | Promise<Problem>): Promise<void> {
  if (out === undefined) return console.log(formatProblem(await generate()).trimEnd());
  if (/\.(pdb|ent|cif|mmcif|cfg|gz)$/i.test(out)) {
    throw new InputError(`--out ${out}: a problem file is JSON; give it a name that ends in .json`);
  }
  await checkWritable(out);
  const problem = await generate();
  await writeFileSafely(out, formatProblem(problem));
  console.error(`wrote ${problem.name} to ${out}`);
}

async function domainsProblem(startFile: string, endFile: string, flags: DomainsFlags): Promise<Problem> {
  const read = async (file: string, model: number | undefined, flag: string): Promise<Structure> => {
    if (flags.out && await isSameFile(flags.out, file)) throw new InputError(`--out would overwrite ${file}`);
    const structure = await readStructure(file, {
      model,
      hydrogens: flags.hydrogens,
      ligands: flags.ligands,
    });
    if (model === undefined && structure.models > 1) {
      console.error(`${file} holds ${structure.models} models; using the first (${flag} picks another)`);
    }
    return structure;
  };
  return generateDomains(
    await read(startFile, flags.startModel, "--start-model"),
    await read(endFile, flags.endModel, "--end-model"),
    { domains: flags.domain, radiusScale: flags.radiusScale, align: flags.align, onReport: console.error },
  );
}

export function define(command: Command): void {
  const cradle = addGenerator(command, "cradle", "a wall of random molecules that crosses over, shuffled");
  numberFlag(cradle, "--grid", "molecules along each side of the wall", CRADLE_DEFAULTS.grid);
  numberFlag(cradle, "--spacing", "distance between neighbours' centres", CRADLE_DEFAULTS.spacing);
  numberFlag(cradle, "--balls", "balls in each molecule", CRADLE_DEFAULTS.balls);
  numberFlag(cradle, "--seed", "seed of the random generator", CRADLE_DEFAULTS.seed);
  cradle.action(({ out, ...options }) => write(out, () => generateCradle(options)));

  const discs = addGenerator(command, "discs", "discs with random starts and goals in a square");
  numberFlag(discs, "--count", "number of discs", DISCS_DEFAULTS.count);
  numberFlag(discs, "--size", "side of the square (default: 100, more for more or larger discs)");
  numberFlag(discs, "--min-radius", "radius of the smallest disc", DISCS_DEFAULTS.minRadius);
  numberFlag(discs, "--max-radius", "radius of the largest disc", DISCS_DEFAULTS.maxRadius);
  numberFlag(discs, "--obstacle", "side of a square obstacle in the centre", DISCS_DEFAULTS.obstacle);
  numberFlag(discs, "--seed", "seed of the random generator", DISCS_DEFAULTS.seed);
  discs.action(({ out, ...options }) => write(out, () => generateDiscs(options)));

  const domains = addGenerator(command, "domains", "rigid protein domains between two conformations")
    .argument("<start>", "a PDB or mmCIF file, gzipped or not")
    .argument("<end>", "the same molecule in another conformation")
    .option(
      "--domain <definition>",
      "a rigid domain such as A, A:1-120 or core=A:1-29,60-121; repeat it (default: each chain)",
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option<number | "auto">(
      "--radius-scale <scale>",
      "multiplies the van der Waals radii; auto for the largest that frees the start and the goal",
      (text) => text.toLowerCase() === "auto" ? "auto" : readNumber("--radius-scale", text),
      1,
    )
    .option("--align <domain>", "superpose the two files on this domain first")
    .option("--hydrogens", "keep hydrogen atoms")
    .option("--no-ligands", "leave out ligands and ions");
  numberFlag(domains, "--start-model", "which model of the first file, counted from 1");
  numberFlag(domains, "--end-model", "which model of the second file");
  domains.action((start, end, flags: DomainsFlags) =>
    write(flags.out, () => domainsProblem(start, end, flags))
  );
}
