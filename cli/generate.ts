import type { Command } from "../libraries/commander.ts";
import { checkWritable, isSameFile, writeFileSafely } from "../files/output.ts";
import { readText } from "../files/text.ts";
import { type Generator, GENERATORS, type SourceFile } from "../problems/generators/table.ts";
import { formatProblem } from "../problems/format.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";
import { defineDomains } from "./generate_domains.ts";
import { decimal } from "./structure_flags.ts";

function numberFlag(command: Command, flag: string, help: string, preset?: number): void {
  command.option(`${flag} <number>`, help, decimal(flag), preset);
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
  defineDomains(addGenerator(command, "domains", "rigid protein domains between two conformations"), write);
}
