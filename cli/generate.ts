import type { Command } from "../libraries/commander.ts";
import { quote } from "../files/file_error.ts";
import { checkWritable, isSameFile, writeFileSafely } from "../files/output.ts";
import { parseDecimal, readText } from "../files/text.ts";
import { type Generator, GENERATORS, type SourceFile } from "../problems/generators/table.ts";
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

function defineGenerator(parent: Command, name: string, generator: Generator): void {
  const command = addGenerator(parent, name, generator.summary);
  for (const [key, help] of Object.entries(generator.files)) command.argument(`<${key}>`, help);
  for (const [key, option] of Object.entries(generator.options)) {
    numberFlag(command, `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`, option.help, option.default);
  }
  numberFlag(command, "--seed", generator.seedHelp, 1);
  command.action(() => {
    const { out, seed, ...options } = command.opts();
    return write(out, async () => {
      const files: Record<string, SourceFile> = {};
      for (const [index, key] of Object.keys(generator.files).entries()) {
        const path = command.args[index];
        if (out && await isSameFile(out, path)) throw new InputError(`--out would overwrite ${path}`);
        files[key] = { name: path, text: await readText(path) };
      }
      return generator.generate(options, seed, files);
    });
  });
}

export function define(command: Command): void {
  for (const [name, generator] of Object.entries(GENERATORS)) defineGenerator(command, name, generator);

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
