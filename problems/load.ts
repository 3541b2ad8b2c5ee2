import { basename, dirname, extname } from "node:path";
import { InputError } from "../planner/model/input_error.ts";
import type { Mesh, Problem } from "../planner/model/problem.ts";
import { labelErrors } from "../files/file_error.ts";
import { findFile, userPath } from "../files/find.ts";
import { decodeText, readBytes } from "../files/text.ts";
import { BUILT_IN_MODELS, builtInPath, isBuiltInModel } from "./built_in.ts";
import { completeProblem, shapeEntries } from "./complete.ts";
import { refuseForeignFile, refuseIngredient } from "./foreign.ts";
import { checkCount } from "./limits.ts";
import type { GridMap } from "./maps/grid.ts";
import type { ProblemFile } from "./schema.ts";

export { BUILT_IN_MODELS, isBuiltInModel, MissingModelError } from "./built_in.ts";
export { formatProblem } from "./format.ts";

export interface LoadOptions {
  /** The folder that a relative path starts from; by default the current one. */
  relativeTo?: string;
  /** Told of what is allowed but probably not meant, such as a start inside a closed mesh. */
  onWarning?: (message: string) => void;
  /** Told of each file that the problem is read from. */
  onFile?: (path: string) => void;
}

/** Reads a built-in model by its name, a problem file, or an OMPL.app .cfg, with the files that it names. */
export async function loadProblem(nameOrPath: string, options: LoadOptions = {}): Promise<Problem> {
  const builtIn = isBuiltInModel(nameOrPath);
  const path = builtIn
    ? await builtInPath(nameOrPath)
    : await userPath(nameOrPath, "model", BUILT_IN_MODELS, options.relativeTo);
  options.onFile?.(path);
  const file = await readProblemFile(path, builtIn, options);
  const meshes = await readMeshFiles(file, path, options);
  const maps = await readMapFiles(file, path, options);
  const problem = completeProblem(file, path, basename(path, extname(path)), { meshes, maps });
  if (options.onWarning && shapeEntries(file).some(([, { mesh }]) => mesh)) {
    const { enclosureWarnings } = await import("./enclosure.ts");
    for (const warning of enclosureWarnings(problem)) options.onWarning(`${path}: ${warning}`);
  }
  return problem;
}

// Each reader is loaded only when used. The tests hold our own models to the schema, so they skip it here.
async function readProblemFile(path: string, builtIn: boolean, options: LoadOptions): Promise<ProblemFile> {
  if (/\.cfg$/i.test(path)) return (await import("./omplapp/cfg.ts")).readCfg(path, options.onFile);
  if (builtIn) return JSON.parse(await Deno.readTextFile(path));
  const bytes = await readBytes(path);
  try {
    return await parseProblemFile(decodeText(bytes, path), path);
  } catch (error) {
    // A problem may have any name, so what else the file is matters only now.
    refuseForeignFile(path, bytes);
    refuseIngredient(path);
    throw error;
  }
}

async function parseProblemFile(text: string, path: string): Promise<ProblemFile> {
  const { checkSchema, parseDocument } = await import("../files/document.ts");
  const { problemSchema } = await import("./schema.ts");
  const document = await parseDocument(text, path);
  if ("solved" in Object(document)) {
    throw new InputError(`${path}: this is a result; the problem comes first`);
  }
  if ("image" in Object(document) && "resolution" in Object(document)) {
    throw new InputError(
      `${path}: this is a ROS map; name it in a problem file, as the obstacle {"map": ...}`,
    );
  }
  return checkSchema(problemSchema, document, path);
}

async function readMeshFiles(
  file: ProblemFile,
  path: string,
  options: LoadOptions,
): Promise<Map<string, Mesh>> {
  const meshes = new Map<string, Mesh>();
  let triangles = 0;
  for (const [field, { mesh: name, scale }] of shapeEntries(file)) {
    if (typeof name !== "string") continue;
    const { readMesh } = await import("./meshes/read.ts");
    await labelErrors(`${path}: ${field}.mesh`, async () => {
      if (!meshes.has(name)) {
        const { mesh, unit } = await readMesh(await findFile(name, dirname(path)), {
          onFile: options.onFile,
        });
        meshes.set(name, mesh);
        if (unit && !/^(milli)?meter$/.test(unit) && scale === undefined) {
          options.onWarning?.(
            `${path}: ${field}: the unit of ${name} is the ${unit}; give a scale, if only 1`,
          );
        }
      }
      checkCount("triangles", triangles += meshes.get(name)!.triangles.length / 3);
    });
  }
  return meshes;
}

async function readMapFiles(
  file: ProblemFile,
  path: string,
  options: LoadOptions,
): Promise<Map<string, GridMap>> {
  const maps = new Map<string, GridMap>();
  for (const [index, { map: name }] of (file.obstacles ?? []).entries()) {
    if (name === undefined || maps.has(name)) continue;
    const { readMap } = await import("./maps/read.ts");
    await labelErrors(`${path}: obstacles[${index}].map`, async () => {
      maps.set(name, await readMap(await findFile(name, dirname(path)), options));
    });
  }
  return maps;
}
