import { InputError } from "../planner/model/input_error.ts";
import { fileURLToPath } from "node:url";
import { join } from "node:path";

const FOLDER = fileURLToPath(new URL("../fixtures/models/", import.meta.url));

export const BUILT_IN_MODELS: readonly string[] = [
  ...Array.from(Deno.readDirSync(FOLDER)).flatMap(({ name }) => /^(.+)\.json$/.exec(name)?.[1] ?? []),
  "cubicles",
].sort();

export function isBuiltInModel(name: string): boolean {
  return BUILT_IN_MODELS.includes(name.toLowerCase());
}

/** A built-in model whose files we may not ship, and which the user has not provided. */
export class MissingModelError extends InputError {
  override name = "MissingModelError";
}

export async function builtInPath(name: string): Promise<string> {
  if (name.toLowerCase() !== "cubicles") return join(FOLDER, `${name.toLowerCase()}.json`);
  const resources = Deno.env.get("OMPL_RESOURCES");
  const path = join(resources ?? "", "3D", "cubicles.cfg");
  if (resources && await Deno.stat(path).catch(() => false)) return path;
  throw new MissingModelError(
    `cubicles: ${
      resources ? `there is no ${path}` : "OMPL_RESOURCES is not set"
    }. This model belongs to OMPL.app ` +
      "and cannot be shipped: clone https://github.com/ompl/omplapp and set OMPL_RESOURCES to its resources folder",
  );
}
