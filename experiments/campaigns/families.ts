import { basename, extname, resolve } from "node:path";
import { labelErrors } from "../../files/file_error.ts";
import { findFile } from "../../files/find.ts";
import { readText } from "../../files/text.ts";
import { InputError } from "../../planner/model/input_error.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { GENERATORS } from "../../problems/generators/table.ts";
import type { FamilyPlace, GeneratorRecipe, Recipe } from "../records.ts";
import { combinations } from "./axis.ts";
import { expandGlob, isGlob } from "./glob.ts";
import { problemHash } from "./ids.ts";
import { CAMPAIGN_LIMITS } from "./limits.ts";
import type { GenerateEntry } from "./model_entries.ts";
import { generate } from "./recipe.ts";

/** A model before it is checked and hashed. */
export interface Member {
  name: string;
  problem: Problem;
  recipe?: Recipe;
  family?: FamilyPlace;
}

/** The files that these names and globs stand for, each once. */
export function turnTakers(names: string[], folder: string): string[] {
  const files = [
    ...new Set(names.flatMap((name) => isGlob(name, folder) ? expandGlob(name, folder) : [name])),
  ];
  if (JSON.stringify(files).length <= CAMPAIGN_LIMITS.turnCharacters) return files;
  throw new InputError(
    `the names of its ${files.length} files are over ${CAMPAIGN_LIMITS.turnCharacters} characters in all; ` +
      "split them over several entries",
  );
}

const describe = (options: Record<string, number>): string[] =>
  Object.entries(options).map((pair) => pair.join("="));

/** A model for each point of the entry's axes. Only the first instance of each file is made here. */
export async function generatedModels(entry: GenerateEntry, folder: string): Promise<Member[]> {
  const names = entry.files.map(([, given], index) =>
    index < entry.files.length - 1 ? given : turnTakers(given, folder)
  );
  const files: GeneratorRecipe["files"] = {};
  for (const [index, [key]] of entry.files.entries()) {
    files[key] = await labelErrors(
      key,
      () =>
        Array.fromAsync(
          names[index],
          async (name) => ({ name, text: await readText(await findFile(name, resolve(folder))) }),
        ),
    );
  }
  const fixed = Object.fromEntries(
    entry.options.filter(({ isAxis }) => !isAxis).map(({ key, values }) => [key, values[0]]),
  );
  const stems = names.slice(0, -1).map(([file]) => basename(file, extname(file)));
  const familyName = entry.name ?? [entry.generate, ...stems, ...describe(fixed)].join(" ");
  const turns = names.at(-1);
  const points = combinations(
    entry.options.filter(({ isAxis }) => isAxis).map(({ key, values }) => [key, values]),
  );
  return await Array.fromAsync(points, (axes) => {
    const name = [familyName, ...describe(axes)].join(" "), options = { ...fixed, ...axes };
    const generator = { name: entry.generate, files: names.slice(0, -1).flat(), options };
    const family = {
      name: familyName,
      axes,
      pooled: !("seed" in options),
      generator,
      ...turns && { turns, folder: resolve(folder) },
    };
    return labelErrors(name, () => ({ name, family, ...makeSource(entry.generate, options, files) }));
  });
}

/** With a `seed` of its own, an entry gives one problem for every seed of the campaign. */
function makeSource(
  name: string,
  { seed, ...given }: Record<string, number>,
  files: GeneratorRecipe["files"],
): Pick<Member, "problem" | "recipe"> {
  const options = Object.fromEntries(
    Object.entries(given).filter(([key, value]) => value !== GENERATORS[name].options[key].default),
  );
  const draft = { generate: name, options, files }, turns = Object.values(files).at(-1)?.length ?? 1;
  if (seed !== undefined && turns > 1) {
    throw new InputError("seed: it fixes one instance, so it takes one file");
  }
  const problem = generate(draft, seed ?? 1);
  for (let other = 2; other <= turns; other++) generate(draft, other);
  return { problem, recipe: seed === undefined ? { ...draft, firstHash: problemHash(problem) } : undefined };
}
