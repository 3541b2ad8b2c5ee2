import { basename, dirname, extname, isAbsolute, join } from "node:path";
import { InputError } from "../../../planner/input_error.ts";
import type { Mesh } from "../../../planner/problem.ts";
import { labelErrors } from "../../files/file_error.ts";
import { decodeText, readBytes } from "../../files/text.ts";
import { type CheckedFile, convertToGlb, type MeshFormat } from "./assimp.ts";
import { weld } from "./geometry.ts";
import { type Part, readGlbParts } from "./glb.ts";
import { checkObj } from "./obj.ts";
import { checkPly } from "./ply.ts";
import { checkStl } from "./stl.ts";

/** Names and comments may be in any code page, since only keywords and numbers are read. */
function asText(bytes: Uint8Array): string {
  return decodeText(bytes, "its content", { lenient: true });
}

const CHECKS: Record<MeshFormat, (bytes: Uint8Array, toYUp: boolean) => CheckedFile | Promise<CheckedFile>> =
  {
    dae: async (bytes, toYUp) => (await import("./collada.ts")).checkCollada(asText(bytes), toYUp),
    obj: (bytes) => checkObj(asText(bytes)),
    ply: (bytes) => checkPly(bytes, asText),
    stl: (bytes) => checkStl(bytes, asText),
  };

/** A COLLADA, OBJ, PLY or STL file as one welded surface, on the file's own axes. */
export async function readMesh(path: string): Promise<Mesh> {
  return joinParts(await readMeshParts(path));
}

/** The parts as Assimp lists them. Every triangle that the file declares is among them, or the file is refused. */
export async function readMeshParts(path: string, { toYUp = false } = {}): Promise<Part[]> {
  const format = extname(path).slice(1).toLowerCase() as MeshFormat;
  if (!Object.hasOwn(CHECKS, format)) {
    throw new InputError(`${path}: a mesh must be a .dae, .obj, .ply or .stl file`);
  }
  const bytes = await readBytes(path);
  return labelErrors(path, async () => {
    const { content, triangles } = await CHECKS[format](bytes, toYUp);
    if (triangles === 0) throw new InputError("holds no triangles");
    const parts = readGlbParts(await convertToGlb(content, format));
    const found = parts.reduce((sum, part) => sum + part.triangles.length / 3, 0);
    if (found !== triangles) {
      throw new InputError(
        `its faces make ${triangles} triangles, but ${found} were read; export it as triangles`,
      );
    }
    if (!parts.every(({ vertices }) => vertices.every(Number.isFinite))) {
      throw new InputError("a vertex has a coordinate that is not a finite number");
    }
    return parts;
  });
}

export function joinParts(parts: Mesh[]): Mesh {
  const whole: Mesh = { vertices: [], triangles: [] };
  for (const { vertices, triangles } of parts) {
    for (const index of triangles) whole.triangles.push(index + whole.vertices.length / 3);
    for (const value of vertices) whole.vertices.push(value);
  }
  return weld(whole);
}

/** Where a mesh that a file names is. A name written on Windows or macOS may differ in slashes, case or accents. */
export async function findMeshFile(name: string, folder: string): Promise<string> {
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
