import { existsSync, globSync } from "node:fs";
import { resolve } from "node:path";
import { quote } from "../../files/file_error.ts";
import { InputError } from "../../planner/model/input_error.ts";

/** A file whose name holds such a character is still that file. */
export function isGlob(reference: string, folder: string): boolean {
  return /[*?]|\[.+\]|\{.*,.*\}/.test(reference) && !existsSync(resolve(folder, reference));
}

/** The files that match, as the pattern writes them, in an order that is the same anywhere: 2 before 10. */
export function expandGlob(pattern: string, folder: string): string[] {
  const files = globSync(pattern.replaceAll("\\", "/"), { cwd: folder })
    .filter((name) => existsSync(resolve(folder, name)) && Deno.statSync(resolve(folder, name)).isFile);
  if (files.length === 0) throw new InputError(`no file matches ${quote(pattern)} in ${resolve(folder)}`);
  const key = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(20, "0")) + name;
  return files.sort((a, b) => key(a) < key(b) ? -1 : 1);
}
