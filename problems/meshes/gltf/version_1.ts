import { z } from "../../../libraries/zod.ts";
import { InputError } from "../../../planner/model/input_error.ts";
import { checkSchema } from "../../../files/document.ts";
import { quote } from "../../../files/file_error.ts";

const id = z.string(), ids = z.array(id).default([]);

function table<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<Record<string, z.infer<z.ZodObject<Shape, z.core.$loose>>>> {
  return z.record(id, z.looseObject(shape)).default({});
}

/** Only what differs from glTF 2. The rest is passed on, and checked there. */
const schema = z.object({
  scene: id.optional(),
  scenes: table({ nodes: ids }),
  nodes: table({ children: ids, meshes: ids }),
  meshes: table({
    primitives: z.array(z.looseObject({ attributes: z.record(id, id), indices: id.optional() })).default([]),
  }),
  accessors: table({ bufferView: id }),
  bufferViews: table({ buffer: id }),
  buffers: table({}),
});

/** A glTF 1 file's JSON as glTF 2 has it: lists in place of names, a mesh a node, and strides on the views. */
export function fromVersion1(value: unknown): object {
  const file = checkSchema(schema, value, ""),
    { scenes, nodes, meshes, accessors, bufferViews, buffers } = file;
  function numberer(entries: object): (name: string) => number {
    const places = new Map(Object.keys(entries).map((name, place) => [name, place]));
    return (name) => {
      if (!places.has(name)) throw new InputError(`names ${quote(name)}, which is not in the file`);
      return places.get(name)!;
    };
  }
  const [scene, node, mesh, accessor, view, buffer] = [scenes, nodes, meshes, accessors, bufferViews, buffers]
    .map(numberer);
  const named = Object.values(nodes), views = Object.values(bufferViews), holders: object[] = [];
  if (named.some(({ skin }) => skin !== undefined)) {
    throw new InputError("the skins of glTF 1 are not read; export it as glTF 2");
  }
  const hold = (name: string): number => named.length + holders.push({ mesh: mesh(name) }) - 1;
  return {
    scene: file.scene === undefined ? 0 : scene(file.scene),
    scenes: Object.values(scenes).map((each) => ({ nodes: each.nodes.map(node) })),
    nodes: named.map((each): object => ({
      ...each,
      children: [...each.meshes.map(hold), ...each.children.map(node)],
    }))
      .concat(holders),
    meshes: Object.values(meshes).map(({ primitives }) => ({
      primitives: primitives.map(({ attributes: { POSITION }, indices, mode }) => ({
        attributes: POSITION === undefined ? {} : { POSITION: accessor(POSITION) },
        indices: indices === undefined ? undefined : accessor(indices),
        mode,
      })),
    })),
    accessors: Object.values(accessors).map((each, bufferView) => ({ ...each, bufferView })),
    bufferViews: Object.values(accessors).map(({ bufferView, byteStride }) => {
      const shared = views[view(bufferView)];
      return { ...shared, buffer: buffer(shared.buffer), byteStride };
    }),
    buffers: Object.values(buffers),
  };
}
