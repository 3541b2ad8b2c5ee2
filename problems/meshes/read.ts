import { dirname, extname } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import type { Mesh } from "../../planner/model/problem.ts";
import { labelErrors } from "../../files/file_error.ts";
import { findFile } from "../../files/find.ts";
import { decodeText, readBytes } from "../../files/text.ts";
import { MESH_EXTENSIONS, refuseForeignFile } from "../foreign.ts";
import { readObj } from "./obj.ts";
import { readOff } from "./off.ts";
import { joinParts, type Part } from "./part.ts";
import { readPly } from "./ply.ts";
import { readStl } from "./stl.ts";

export interface MeshFile {
  mesh: Mesh;
  /** The faces as the file lists them. */
  parts: Part[];
  /** The unit that the file names, if its numbers were left in it. */
  unit?: string;
}

export interface ReadMeshOptions {
  /** Turn a COLLADA file so that its up axis is y. */
  toYUp?: boolean;
  /** Told of each file that is read. */
  onFile?: (path: string) => void;
}

/**
 * A mesh file as one welded surface on the file's own axes, in double precision. Every triangle that its scene
 * holds is read, or the file is refused.
 */
export async function readMesh(path: string, options: ReadMeshOptions = {}): Promise<MeshFile> {
  options.onFile?.(path);
  const bytes = await readBytes(path);
  refuseForeignFile(path, bytes);
  return labelErrors(path, async () => {
    const read = await readParts(path, bytes, options);
    return { ...read, mesh: joinParts(read.parts) };
  });
}

/** Names and comments may be in any code page, since only keywords and numbers are read. */
function asText(bytes: Uint8Array): string {
  return decodeText(bytes, "its content", { lenient: true });
}

async function readParts(
  path: string,
  bytes: Uint8Array,
  { toYUp = false, onFile }: ReadMeshOptions,
): Promise<Omit<MeshFile, "mesh">> {
  const extension = MESH_EXTENSIONS.find((known) => known === extname(path).toLowerCase());
  if (!extension) throw new InputError(`a mesh must be one of ${MESH_EXTENSIONS.join(", ")}`);
  if (bytes.length === 0) throw new InputError("the file is empty");
  async function readBeside(name: string): Promise<Uint8Array> {
    const found = await findFile(name, dirname(path));
    onFile?.(found);
    return readBytes(found);
  }
  switch (extension) {
    case ".3mf":
      return (await import("./three_mf.ts")).read3mf(bytes);
    case ".dae":
      return { parts: (await import("./collada/scene.ts")).readCollada(asText(bytes), toYUp) };
    case ".glb":
    case ".gltf":
      return { parts: await (await import("./gltf/scene.ts")).readGltf(bytes, readBeside) };
    case ".obj":
      return { parts: readObj(asText(bytes)) };
    case ".off":
      return { parts: readOff(asText(bytes)) };
    case ".ply":
      return { parts: readPly(bytes, asText) };
    case ".stl":
      return { parts: readStl(bytes, asText) };
  }
}
