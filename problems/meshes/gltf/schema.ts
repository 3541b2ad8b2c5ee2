import { z } from "../../../libraries/zod.ts";

// The part of glTF 2 that bears on where its surfaces are. Other keys are passed over.

const index = z.number().int().min(0);
const indices = z.array(index);
const vector = (length: number): z.ZodOptional<z.ZodArray<z.ZodNumber>> =>
  z.array(z.number()).length(length).optional();
const attributes = z.record(z.string(), index);
const componentType = z.literal([5120, 5121, 5122, 5123, 5125, 5126]);
const inView = { bufferView: index, byteOffset: index.default(0) };

const accessor = z.object({
  ...inView,
  bufferView: index.optional(),
  componentType,
  normalized: z.boolean().optional(),
  count: index,
  type: z.string(),
  sparse: z.object({
    count: index,
    indices: z.object({ ...inView, componentType }),
    values: z.object(inView),
  }).optional(),
});

const inBuffer = { buffer: index, byteOffset: index.default(0), byteLength: index };
const meshopt = z.object({
  ...inBuffer,
  byteStride: index,
  count: index,
  mode: z.string(),
  filter: z.string().optional(),
}).optional();

const bufferView = z.object({
  ...inBuffer,
  byteStride: index.optional(),
  extensions: z.object({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }).optional(),
});

const primitive = z.object({
  attributes,
  indices: index.optional(),
  mode: index.max(6).default(4),
  targets: z.array(attributes).default([]),
  extensions: z.object({ KHR_draco_mesh_compression: z.object({ bufferView: index, attributes }).optional() })
    .optional(),
});

const node = z.object({
  children: indices.default([]),
  mesh: index.optional(),
  skin: index.optional(),
  weights: z.array(z.number()).optional(),
  matrix: vector(16),
  translation: vector(3),
  rotation: vector(4),
  scale: vector(3),
  extensions: z.object({ EXT_mesh_gpu_instancing: z.object({ attributes }).optional() }).optional(),
});

export const gltfSchema = z.object({
  extensionsRequired: z.array(z.string()).default([]),
  scene: index.default(0),
  scenes: z.array(z.object({ nodes: indices.default([]) })).default([]),
  nodes: z.array(node).default([]),
  meshes: z.array(z.object({ primitives: z.array(primitive), weights: z.array(z.number()).optional() }))
    .default([]),
  skins: z.array(z.object({ joints: indices, inverseBindMatrices: index.optional() })).default([]),
  accessors: z.array(accessor).default([]),
  bufferViews: z.array(bufferView).default([]),
  buffers: z.array(z.object({ uri: z.string().optional() })).default([]),
});

export type Gltf = z.infer<typeof gltfSchema>;
export type GltfNode = z.infer<typeof node>;
export type Primitive = z.infer<typeof primitive>;
export type Accessor = z.infer<typeof accessor>;
