import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { quote } from "../../files/file_error.ts";
import { readText } from "../../files/text.ts";
import { InputError } from "../../planner/model/input_error.ts";

/** A module that imports Harrier gets the worker's own copy. */
export const HARRIER_MODULE = fileURLToPath(import.meta.resolve("../../mod.ts"));

/** The module and the files that it imports by relative paths, found by reading them. */
export async function moduleFiles(entry: string): Promise<string[]> {
  // Iterating over a set also visits what is added on the way.
  const files = new Set([entry]);
  for (const file of files) {
    if (file === HARRIER_MODULE || (file !== entry && !/\.[cm]?[jt]sx?$/.test(file))) continue;
    for (const specifier of await importsOf(file)) {
      if (/^\.\.?\//.test(specifier)) {
        const path = fileURLToPath(new URL(specifier, pathToFileURL(file)));
        if (!existsSync(path)) {
          throw new InputError(`${file}: imports ${quote(specifier)}, which is not there`);
        }
        files.add(path);
      } else if (!/^(\w+:|\/)/.test(specifier) && !isBuiltin(specifier)) {
        throw new InputError(
          `${file}: imports ${
            quote(specifier)
          }, but workers have no import map; write a path, or npm:${specifier}`,
        );
      }
    }
  }
  return [...files];
}

/** A file that does not parse has none: Deno will say what is wrong with it far better. */
async function importsOf(file: string): Promise<string[]> {
  const text = await readText(file);
  const { init, parse } = await import("../../libraries/es_module_lexer.ts");
  await init();
  try {
    return parse(text)[0].flatMap((found) => {
      if (!("specifier" in found) || typeof found.specifier !== "string") return [];
      const isUnused = found.type === "dynamic" ? found.probablyTypeOnly || found.glob : found.typeOnly ||
        /^import\s*\{(\s*type\s[^,}]+,?)+\s*\}/.test(text.slice(found.importStart, found.importEnd));
      return isUnused ? [] : [found.specifier];
    });
  } catch {
    return [];
  }
}
