// What `morph` and `generate domains` share: two structure files, and how to read and pair them.
import type { Command } from "../libraries/commander.ts";
import { quote } from "../files/file_error.ts";
import { parseDecimal } from "../files/text.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { PairingOptions } from "../proteins/pairing/pair.ts";
import type { Structure } from "../proteins/reading/model.ts";
import { readStructure } from "../proteins/reading/structure.ts";

export interface StructureFlags extends PairingOptions {
  domain?: string[];
  align?: string;
  startModel?: number;
  endModel?: number;
  allModels?: boolean;
  assembly?: string | true;
  hydrogens?: boolean;
  ligands: boolean;
}

export function decimal(flag: string): (text: string) => number {
  return (text) => {
    const number = parseDecimal(text);
    if (number === undefined) throw new InputError(`${flag}: expected a number, got ${quote(text)}`);
    return number;
  };
}

export function addStructureFlags(command: Command): Command {
  return command
    .argument("<start>", "a PDB or mmCIF file, gzipped or not")
    .argument("<end>", "the same molecule in another conformation")
    .option(
      "--domain <definition>",
      "a rigid domain such as A, A:1-120 or core=A:1-29,60-121; repeat it (default: found from the files)",
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option("--align <domain>", "superpose the two files on this domain, which then stays still")
    .option(
      "--chains <pairs>",
      "pair only these chains, such as A=B,B=A (default: by sequence, then geometry)",
    )
    .option("--keep-copies", "keep further copies of the molecule that the two crystals pack differently")
    .option("--assembly [id]", "build each file's biological assembly, the first by default")
    .option("--all-models", "read each file's MODELs as the bodies of one assembly")
    .option(
      "--start-model <number>",
      "which model of the first file, counted from 1",
      decimal("--start-model"),
    )
    .option("--end-model <number>", "which model of the second file", decimal("--end-model"))
    .option("--hydrogens", "keep hydrogen atoms")
    .option("--no-ligands", "leave out ligands and ions");
}

export async function readStructures(
  start: string,
  end: string,
  flags: StructureFlags,
): Promise<Structure[]> {
  const { hydrogens, ligands, assembly, allModels } = flags;
  const read = async (file: string, model: number | undefined, flag: string): Promise<Structure> => {
    const structure = await readStructure(file, {
      model: model ?? (allModels ? "all" : undefined),
      hydrogens,
      ligands,
      assembly,
    });
    if (model === undefined && !allModels && structure.models > 1) {
      structure.notes.unshift(
        `${file} holds ${structure.models} models; using the first (${flag} picks another, --all-models takes all)`,
      );
    }
    return structure;
  };
  return [
    await read(start, flags.startModel, "--start-model"),
    await read(end, flags.endModel, "--end-model"),
  ];
}
