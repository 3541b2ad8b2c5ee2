import createAssimp from "../../libraries/assimp.ts";
import { InputError } from "../../planner/model/input_error.ts";

/** A mesh file as its format's check leaves it for Assimp, with the number of triangles that it must give. */
export interface CheckedFile {
  format: "dae" | "obj" | "ply" | "stl";
  content: Uint8Array | string;
  triangles: number;
}

let loaded: ReturnType<typeof createAssimp> | undefined;

/** Has Assimp read and triangulate a mesh file, and write it as binary glTF or as its own JSON. */
export async function convert({ format, content }: CheckedFile, to: "glb2" | "assjson"): Promise<Uint8Array> {
  const assimp = await (loaded ??= createAssimp({ print: () => {}, printErr: () => {} }));
  try {
    const files = new assimp.FileList();
    files.AddFile(
      `mesh.${format}`,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
    const result = assimp.ConvertFileList(files, to);
    if (!result.IsSuccess()) throw new Error(result.GetErrorCode());
    const file = result.GetFile(0);
    const converted = file.GetContent().slice();
    for (const handle of [file, result, files]) handle.delete();
    return converted;
  } catch (cause) {
    // The failure may have left the instance's heap in any state.
    loaded = undefined;
    throw new InputError(`Assimp cannot read it as a .${format} file; export it again`, { cause });
  }
}
