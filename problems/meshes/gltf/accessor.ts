import { InputError } from "../../../planner/model/input_error.ts";
import { labelErrors } from "../../../files/file_error.ts";
import { LIMITS } from "../../limits.ts";
import type { GltfFile } from "./file.ts";
import type { Accessor } from "./schema.ts";

const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

/** `one` is the value that stands for 1 when the accessor is normalised. */
const COMPONENTS = {
  5120: { get: "getInt8", bytes: 1, one: 127 },
  5121: { get: "getUint8", bytes: 1, one: 255 },
  5122: { get: "getInt16", bytes: 2, one: 32767 },
  5123: { get: "getUint16", bytes: 2, one: 65535 },
  5125: { get: "getUint32", bytes: 4, one: 2 ** 32 - 1 },
  5126: { get: "getFloat32", bytes: 4, one: 1 },
} as const;

/** An accessor's numbers, with its sparse ones put in. It must be of this type, and lie within its data. */
export function readAccessor(
  file: GltfFile,
  index: number,
  type: keyof typeof WIDTHS,
): Promise<Float64Array> {
  const accessor = file.entry("accessors", index), { sparse, count, componentType } = accessor;
  return labelErrors(`accessors[${index}]`, async () => {
    if (accessor.type !== type) throw new InputError(`expected ${type}, got ${accessor.type}`);
    if (file.decoded.has(index)) return file.decoded.get(index)!;
    const width = WIDTHS[type], values = await readElements(file, accessor, width);
    if (sparse) {
      const places = await readElements(file, { ...sparse.indices, count: sparse.count }, 1);
      const others = await readElements(
        file,
        { ...sparse.values, count: sparse.count, componentType },
        width,
      );
      places.forEach((place, at) => {
        if (!(place >= 0 && place < count)) throw new InputError(`has no element ${place} to replace`);
        values.set(others.subarray(width * at, width * (at + 1)), width * place);
      });
    }
    const { one } = COMPONENTS[componentType];
    if (accessor.normalized && one > 1) values.forEach((value, at) => values[at] = Math.max(-1, value / one));
    file.decoded.set(index, values);
    return values;
  });
}

async function readElements(
  file: GltfFile,
  from: Pick<Accessor, "bufferView" | "byteOffset" | "componentType" | "count">,
  width: number,
): Promise<Float64Array> {
  const { bufferView, byteOffset, count } = from, { get, bytes } = COMPONENTS[from.componentType];
  if (count > 3 * LIMITS.triangles) {
    throw new InputError(`more than the limit of ${3 * LIMITS.triangles} elements`);
  }
  const values = new Float64Array(count * width);
  if (bufferView === undefined) return values;
  const view = await file.view(bufferView), data = new DataView(view.buffer, view.byteOffset, view.length);
  const stride = file.entry("bufferViews", bufferView).byteStride || width * bytes;
  if (count > 0 && byteOffset + (count - 1) * stride + width * bytes > view.length) {
    throw new InputError(`cut short: its ${count} elements run past bufferViews[${bufferView}]`);
  }
  for (let at = 0; at < values.length; at++) {
    values[at] = data[get](byteOffset + Math.floor(at / width) * stride + at % width * bytes, true);
  }
  return values;
}
