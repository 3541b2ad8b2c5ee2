import { extname } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import type { Mesh } from "../../planner/model/problem.ts";
import { labelErrors } from "../../files/file_error.ts";
import { decodeText, readBytes } from "../../files/text.ts";
import { type CheckedFile, convert } from "./assimp.ts";
import { readGlb } from "./glb.ts";
import { checkObj } from "./obj.ts";
import { checkPly } from "./ply.ts";
import { checkStl } from "./stl.ts";
import { weld } from "./weld.ts";

/** Names and comments may be in any code page, since only keywords and numbers are read. */
function asText(bytes: Uint8Array): string {
  return decodeText(bytes, "its content", { lenient: true });
}

const CHECKS = new Map<string, (bytes: Uint8Array, toYUp: boolean) => CheckedFile | Promise<CheckedFile>>([
  [".dae", async (bytes, toYUp) => (await import("./collada.ts")).checkCollada(asText(bytes), toYUp)],
  [".obj", (bytes) => checkObj(asText(bytes))],
  [".ply", (bytes) => checkPly(bytes, asText)],
  [".stl", (bytes) => checkStl(bytes, asText)],
]);

/**
 * A COLLADA, OBJ, PLY or STL file as one welded surface. Every triangle that the file declares is read, or the
 * file is refused. It keeps the file's own axes, unless `toYUp` asks for COLLADA's up axis to become y.
 */
export async function readMesh(
  path: string,
  { toYUp = false } = {},
): Promise<{ mesh: Mesh; file: CheckedFile }> {
  const check = CHECKS.get(extname(path).toLowerCase());
  if (!check) throw new InputError(`${path}: a mesh must be a .dae, .obj, .ply or .stl file`);
  const bytes = await readBytes(path);
  return labelErrors(path, async () => {
    if (bytes.length === 0) throw new InputError("the file is empty");
    const file = await check(bytes, toYUp);
    if (file.triangles === 0) throw new InputError("holds no triangles");
    const { mesh, found } = readGlb(await convert(file, "glb2"));
    if (found !== file.triangles) {
      throw new InputError(
        `its faces make ${file.triangles} triangles, but ${found} were read; export it as triangles`,
      );
    }
    if (!mesh.vertices.every(Number.isFinite)) throw new InputError("a coordinate is not a finite number");
    return { mesh: weld(mesh.vertices, mesh.triangles), file };
  });
}
