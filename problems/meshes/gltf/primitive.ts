import { InputError } from "../../../planner/model/input_error.ts";
import { fanOrder, stripOrder } from "../faces.ts";
import { pointAt } from "../geometry.ts";
import { type Influence, type Matrix, skinPoints } from "../matrix.ts";
import type { Part } from "../part.ts";
import { readAccessor } from "./accessor.ts";
import { decodeDraco } from "./compression.ts";
import type { GltfFile } from "./file.ts";
import type { Primitive } from "./schema.ts";

const [TRIANGLES, STRIP] = [4, 5];

/** How a node bends its mesh: the weight of each morph target, and then what each joint does to a point. */
export interface Deformation {
  weights: number[];
  skin?: { joints: Matrix[]; unbound: Matrix };
}

type AttributeReader = (name: string, type: "VEC3" | "VEC4") => Promise<Float64Array>;

/** Nothing for points and lines. */
export async function readPrimitive(
  file: GltfFile,
  primitive: Primitive,
  { weights, skin }: Deformation,
): Promise<Part | undefined> {
  const { attributes, indices, mode, targets } = primitive;
  if (mode < TRIANGLES || attributes.POSITION === undefined) return undefined;
  const packed = primitive.extensions?.KHR_draco_mesh_compression;
  const draco = packed && await decodeDraco(await file.view(packed.bufferView), packed.attributes);
  const attribute: AttributeReader = async (name, type) =>
    draco?.attributes.get(name) ?? await readAccessor(file, attributes[name], type);

  let points = await attribute("POSITION", "VEC3");
  for (const [index, { POSITION: target }] of targets.entries()) {
    if (!weights[index] || target === undefined) continue;
    const shifts = await readAccessor(file, target, "VEC3");
    if (shifts.length !== points.length) throw new InputError(`its morph target ${index} has other vertices`);
    points = points.map((value, at) => value + weights[index] * shifts[at]);
  }
  if (skin) {
    points = skinPoints(points, await readInfluences(primitive, attribute, skin.joints), skin.unbound);
  }

  const count = points.length / 3;
  const listed = draco?.corners ??
    (indices === undefined
      ? new Uint32Array(count).map((_, at) => at)
      : await readAccessor(file, indices, "SCALAR"));
  const stray = listed.find((index) => !(Number.isInteger(index) && index >= 0 && index < count));
  if (stray !== undefined) {
    throw new InputError(`names vertex ${stray}, but the vertices are 0 to ${count - 1}`);
  }
  const corners = draco || mode === TRIANGLES
    ? listed
    : (mode === STRIP ? stripOrder : fanOrder)(listed.length).map((place) => listed[place]);
  if (corners.length % 3 !== 0) throw new InputError(`${corners.length} corners make no whole triangles`);

  const normals = "NORMAL" in attributes && await attribute("NORMAL", "VEC3").catch(() => undefined);
  return {
    points,
    corners,
    sizes: 3,
    ...(normals && { normalAt: (corner) => pointAt(normals, corners[corner]) }),
  };
}

async function readInfluences(
  { attributes }: Primitive,
  attribute: AttributeReader,
  joints: Matrix[],
): Promise<(point: number) => Influence[]> {
  const sets: { named: Float64Array; weights: Float64Array }[] = [];
  for (let set = 0; `JOINTS_${set}` in attributes; set++) {
    sets.push({
      named: await attribute(`JOINTS_${set}`, "VEC4"),
      weights: await attribute(`WEIGHTS_${set}`, "VEC4"),
    });
  }
  return (point) =>
    sets.flatMap(({ named, weights }) =>
      [0, 1, 2, 3].map((slot) => {
        const matrix = joints[named[4 * point + slot]], weight = weights[4 * point + slot];
        if (weight !== 0 && !matrix) {
          throw new InputError(`vertex ${point} names a joint that its skin lacks`);
        }
        return { matrix, weight };
      })
    );
}
