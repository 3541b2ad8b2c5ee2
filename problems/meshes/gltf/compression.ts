import { InputError } from "../../../planner/model/input_error.ts";
import { MAX_FILE_BYTES } from "../../../files/text.ts";

export async function decodeMeshopt(
  bytes: Uint8Array,
  { count, byteStride, mode, filter }: { count: number; byteStride: number; mode: string; filter?: string },
): Promise<Uint8Array> {
  const { MeshoptDecoder } = await import("../../../libraries/meshopt.ts");
  await MeshoptDecoder.ready;
  try {
    if (count * byteStride > MAX_FILE_BYTES) throw new Error("it unpacks to more than a file may hold");
    const plain = new Uint8Array(count * byteStride);
    MeshoptDecoder.decodeGltfBuffer(plain, count, byteStride, bytes, mode, filter);
    return plain;
  } catch (cause) {
    throw new InputError(`its meshopt data is damaged: ${(cause as Error).message}`, { cause });
  }
}

export interface DracoMesh {
  corners: number[];
  attributes: Map<string, Float64Array>;
}

// deno-lint-ignore no-explicit-any -- the package has no types
let decoderModule: Promise<any> | undefined;

/** `ids` gives Draco's number for each attribute that is wanted. */
export async function decodeDraco(bytes: Uint8Array, ids: Record<string, number>): Promise<DracoMesh> {
  const { default: library } = await import("../../../libraries/draco.ts");
  const draco = await (decoderModule ??= library.createDecoderModule());
  const decoder = new draco.Decoder(), mesh = new draco.Mesh();

  function copyOut(
    List: typeof Float32Array | typeof Uint32Array,
    count: number,
    fill: Fill,
  ): ArrayLike<number> {
    const pointer = draco._malloc(4 * count);
    try {
      if (!fill(4 * count, pointer)) throw new Error("it lacks an attribute");
      return new List(draco.HEAPU8.buffer, pointer, count).slice();
    } finally {
      draco._free(pointer);
    }
  }
  try {
    const status = decoder.DecodeArrayToMesh(bytes, bytes.length, mesh);
    if (!status.ok()) throw new Error(status.error_msg());
    const corners = copyOut(
      Uint32Array,
      3 * mesh.num_faces(),
      (size, pointer) => decoder.GetTrianglesUInt32Array(mesh, size, pointer),
    );
    const attributes = Object.entries(ids).map(([name, id]): [string, Float64Array] => {
      const attribute = decoder.GetAttributeByUniqueId(mesh, id);
      const values = copyOut(
        Float32Array,
        attribute.num_components() * mesh.num_points(),
        (size, pointer) =>
          decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, draco.DT_FLOAT32, size, pointer),
      );
      return [name, Float64Array.from(values)];
    });
    return { corners: Array.from(corners), attributes: new Map(attributes) };
  } catch (cause) {
    throw new InputError(`its Draco data is damaged: ${(cause as Error).message}`, { cause });
  } finally {
    draco.destroy(mesh);
    draco.destroy(decoder);
  }
}

/** Writes `size` bytes at `pointer` in the decoder's memory, and says whether it could. */
type Fill = (size: number, pointer: number) => boolean;
