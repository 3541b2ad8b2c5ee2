import { basename, dirname, isAbsolute, join } from "node:path";
import { InputError } from "../planner/model/input_error.ts";
import { quote } from "./file_error.ts";

/** Where a file that another names is. A name written on Windows or macOS may differ in slashes, case or accents. */
export async function findFile(name: string, folder: string): Promise<string> {
  const locate = (path: string): string => isAbsolute(path) ? path : join(folder, path);
  return await matchLoosely(locate(name)) ?? await matchLoosely(locate(name.replaceAll("\\", "/"))) ??
    locate(name);
}

async function matchLoosely(path: string): Promise<string | undefined> {
  if (await Deno.stat(path).catch(() => false)) return path;
  const folder = dirname(path) === path ? undefined : await matchLoosely(dirname(path));
  if (folder === undefined) return undefined;
  const fold = (name: string): string => name.normalize().toLowerCase();
  const entries = await Array.fromAsync(Deno.readDir(folder)).catch(() => []);
  const matches = entries.map(({ name }) => name).filter((name) => fold(name) === fold(basename(path)))
    .sort();
  if (matches.length > 1) throw new InputError(`${path}: could be ${matches.join(" or ")}`);
  return matches.length === 1 ? join(folder, matches[0]) : undefined;
}

/** The path for a name that is not built in. A bare word that names no file is taken for a misspelt built-in. */
export async function userPath(
  given: string,
  kind: string,
  builtIns: readonly string[],
  folder?: string,
): Promise<string> {
  const path = folder === undefined || isAbsolute(given) ? given : join(folder, given);
  if (/[./\\]/.test(given) || await Deno.stat(path).catch(() => false)) return path;
  throw new InputError(
    `${quote(given)} is neither a file nor a built-in ${kind}; the ${kind}s are ${builtIns.join(", ")}`,
  );
}
