import createAssimp from "assimpjs";
import { InputError } from "../../../planner/input_error.ts";

export type MeshFormat = "dae" | "obj" | "ply" | "stl";

/** A mesh file as its format's check leaves it for Assimp, with the number of triangles it must give. */
export interface CheckedFile {
  content: Uint8Array | string;
  triangles: number;
}

let loaded: ReturnType<typeof createAssimp> | undefined;

/** Has Assimp read a mesh file and triangulate it. The result is binary glTF. */
export async function convertToGlb(content: Uint8Array | string, format: MeshFormat): Promise<Uint8Array> {
  const assimp = await (loaded ??= createAssimp({ print: () => {}, printErr: () => {} }));
  try {
    const files = new assimp.FileList();
    files.AddFile(
      `mesh.${format}`,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
    const result = assimp.ConvertFileList(files, "glb2");
    if (!result.IsSuccess()) throw new Error(result.GetErrorCode());
    const file = result.GetFile(0);
    const glb = file.GetContent().slice();
    for (const handle of [file, result, files]) handle.delete();
    return glb;
  } catch (cause) {
    // The failure may have left the instance's heap in any state.
    loaded = undefined;
    throw new InputError(`Assimp cannot read it as a .${format} file; export it again`, { cause });
  }
}
