import { mat4, quat } from "../../../libraries/gl_matrix.ts";
import { InputError } from "../../../planner/model/input_error.ts";
import { labelErrors, labelErrorsSync } from "../../../files/file_error.ts";
import { checkCount } from "../../limits.ts";
import { affine, IDENTITY, type Matrix, product } from "../matrix.ts";
import { type Part, SceneParts } from "../part.ts";
import { readAccessor } from "./accessor.ts";
import { GltfFile } from "./file.ts";
import { readPrimitive } from "./primitive.ts";
import type { GltfNode } from "./schema.ts";

/** The default scene of a glTF file, text or binary, as it stands with no animation played. */
export async function readGltf(
  bytes: Uint8Array,
  readBeside: (name: string) => Promise<Uint8Array>,
): Promise<Part[]> {
  const file = new GltfFile(bytes, readBeside), scene = new SceneParts();
  if (file.json.scenes.length === 0) throw new InputError("has no scene");
  const placed: [index: number, matrix: Matrix][] = [];
  function place(index: number, outer: Matrix, depth: number): void {
    scene.countNode(depth);
    const node = file.entry("nodes", index);
    const matrix = product(outer, labelErrorsSync(`nodes[${index}]`, () => localMatrix(node)));
    placed.push([index, matrix]);
    for (const child of node.children) place(child, matrix, depth + 1);
  }
  for (const root of file.entry("scenes", file.json.scene).nodes) place(root, IDENTITY, 1);

  const matrices = new Map(placed);
  for (const [index, matrix] of placed) {
    await labelErrors(`nodes[${index}]`, async () => {
      const node = file.entry("nodes", index);
      if (node.mesh === undefined) return;
      const mesh = file.entry("meshes", node.mesh), weights = node.weights ?? mesh.weights ?? [];
      const skin = node.skin === undefined
        ? undefined
        : { joints: await jointMatrices(file, node.skin, matrices), unbound: matrix };
      const instances = await instanceMatrices(file, node);
      for (const primitive of mesh.primitives) {
        const part = await readPrimitive(file, primitive, { weights, skin });
        // A skin's joints alone place it.
        if (part) {
          instances.forEach((instance) => scene.add(part, product(skin ? IDENTITY : matrix, instance)));
        }
      }
    });
  }
  return scene.parts;
}

function localMatrix(node: Pick<GltfNode, "matrix" | "translation" | "rotation" | "scale">): Matrix {
  const { matrix, translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] } = node;
  // Some exporters write an identity beside the three that they mean.
  if (matrix?.some((value, at) => value !== IDENTITY[at])) return affine(matrix);
  return mat4.fromRotationTranslationScale([], quat.normalize([], rotation), translation, scale) as Matrix;
}

async function jointMatrices(file: GltfFile, skin: number, placed: Map<number, Matrix>): Promise<Matrix[]> {
  const { joints, inverseBindMatrices: stored } = file.entry("skins", skin);
  const inverses = stored === undefined ? undefined : await readAccessor(file, stored, "MAT4");
  return joints.map((joint, at) => {
    const matrix = placed.get(joint);
    if (!matrix) throw new InputError(`its skin's joint nodes[${joint}] is not in the scene`);
    return inverses ? product(matrix, affine(Array.from(inverses.subarray(16 * at, 16 * at + 16)))) : matrix;
  });
}

async function instanceMatrices(file: GltfFile, node: GltfNode): Promise<Matrix[]> {
  const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
  const counts = new Set(Object.values(attributes).map((index) => file.entry("accessors", index).count));
  if (counts.size > 1) throw new InputError("the attributes of its instances differ in count");
  const [length = 1] = counts;
  checkCount("sceneNodes", length, "nodes and instances");
  async function column(name: string, width: 3 | 4): Promise<(at: number) => number[] | undefined> {
    const values = name in attributes ? await readAccessor(file, attributes[name], `VEC${width}`) : undefined;
    return (at) => values && Array.from(values.subarray(width * at, width * (at + 1)));
  }
  const shift = await column("TRANSLATION", 3),
    turn = await column("ROTATION", 4),
    size = await column("SCALE", 3);
  return Array.from(
    { length },
    (_, at) => localMatrix({ translation: shift(at), rotation: turn(at), scale: size(at) }),
  );
}
