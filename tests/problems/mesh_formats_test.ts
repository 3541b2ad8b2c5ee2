import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import draco from "../../libraries/draco.ts";
import { boundingBox } from "../../problems/meshes/geometry.ts";
import {
  assertNear,
  brick,
  collada,
  type Files,
  INSTANCE,
  load,
  meshOf,
  off,
  refused,
  textPly,
  utf16,
} from "./samples.ts";
import { glb, gltf, meshArrays, meshObject, model, threeMf } from "./scene_samples.ts";

const SQUARE = { points: [[0, 0, 0], [2, 0, 0], [2, 1, 0], [0, 1, 0]], faces: [[0, 1, 2], [0, 2, 3]] };
const MESH = { vertices: SQUARE.points.flat(), triangles: SQUARE.faces.flat() };
const ARRAYS = meshArrays(SQUARE), PLAIN = gltf({}, ARRAYS);
const withPrimitive = (primitive: object) => ({
  meshes: [{ primitives: [{ attributes: { POSITION: 0 }, ...primitive }] }],
});
const extent = async (files: Files) => Object.values(boundingBox((await meshOf(files)).vertices)).flat();

Deno.test("glTF's buffer may be inside, inline or beside it, and its images need not exist", async () => {
  const at = (uri: string) => ({ ...PLAIN.json, buffers: [{ uri }], images: [{ uri: "gone.png" }] });
  const read: string[] = [], onFile = (path: string) => read.push(path.split("/").at(-1)!);
  assert.deepEqual(await meshOf({ "a.GLB": glb(PLAIN) }), MESH);
  assert.deepEqual(
    await meshOf({ "a.gltf": at(`data:application/octet-stream;base64,${PLAIN.buffer.toString("base64")}`) }),
    MESH,
  );
  assert.deepEqual(
    await meshOf({ "m/a.gltf": at("my%20data.bin"), "m/my data.bin": PLAIN.buffer }, {}, { onFile }),
    MESH,
  );
  assert.deepEqual(read, ["p.json", "a.gltf", "my data.bin"]);
});

Deno.test("glTF's fans, strips, strides, sparse and quantised accessors, scenes and instances are read", async () => {
  const read = (json: object, arrays = ARRAYS) => ({ "a.glb": glb(gltf(json, arrays)) });
  assert.deepEqual(await meshOf(read(withPrimitive({ mode: 6 }))), MESH);
  const strip = read(withPrimitive({ mode: 5, indices: 1 }), [ARRAYS[0], [
    "SCALAR",
    Uint16Array.of(1, 2, 0, 3),
  ]]);
  assert.deepEqual((await meshOf(strip)).triangles, [0, 1, 2, 2, 1, 3]);

  const padded = gltf({}, [[
    "VEC4",
    new Int16Array(SQUARE.points.flatMap(([x, y]) => [-16383.5 * x, 32767 * y, 0, 9])),
  ], ARRAYS[1]]);
  Object.assign(padded.json.accessors[0], { type: "VEC3", normalized: true });
  Object.assign(padded.json.bufferViews[0], { byteStride: 8 });
  assert.deepEqual(await extent({ "a.glb": glb(padded) }), [-1, 0, 0, 0, 1, 0]);

  const lifted: typeof ARRAYS = [...ARRAYS, ["VEC3", Float32Array.of(0, 0, 0, 0, 0, 7)], [
    "SCALAR",
    Uint16Array.of(0, 2),
  ]];
  const sparse = { count: 2, indices: { bufferView: 3, componentType: 5123 }, values: { bufferView: 2 } };
  const accessors = [{ ...PLAIN.json.accessors[0], sparse }, PLAIN.json.accessors[1]];
  assert.deepEqual(await extent(read({ accessors }, lifted)), [0, 0, 0, 2, 1, 7]);
  const extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 2 } } };
  assert.deepEqual(await extent(read({ nodes: [{ mesh: 0, scale: [1, 1, 2], extensions }] }, lifted)), [
    0,
    0,
    0,
    2,
    1,
    14,
  ]);
  const nodes = [{ mesh: 0 }, { mesh: 0, translation: [0, 0, 5] }];
  assert.deepEqual(await extent(read({ nodes, scene: 1, scenes: [{ nodes: [0] }, { nodes: [1] }] })), [
    0,
    0,
    5,
    2,
    1,
    5,
  ]);
});

Deno.test("glTF 1 is read by its names", async () => {
  const { accessors: [points, corners] } = PLAIN.json;
  const json = {
    asset: { version: "1.0" },
    scene: "yard",
    scenes: { empty: {}, yard: { nodes: ["top"] } },
    nodes: {
      part: { meshes: ["square"], scale: [3, 1, 1] },
      top: { children: ["part"], translation: [0, 0, 1] },
    },
    meshes: { square: { primitives: [{ attributes: { POSITION: "points" }, indices: "corners" }] } },
    accessors: {
      corners: { ...corners, bufferView: "all", byteOffset: 48, byteStride: 0 },
      points: { ...points, bufferView: "all", byteStride: 12 },
    },
    bufferViews: { all: { buffer: "data", byteLength: PLAIN.buffer.length } },
    buffers: { data: { uri: "a.bin" } },
  };
  assert.deepEqual(await extent({ "a.gltf": json, "a.bin": PLAIN.buffer }), [0, 0, 1, 6, 1, 1]);
  await refused(() => extent({ "a.gltf": { ...json, scene: "gone" } }), /names "gone", which is not in/);
});

Deno.test("glTF that is compressed by Draco or meshopt is read", async () => {
  const encoding = await draco.createEncoderModule(),
    builder = new encoding.MeshBuilder(),
    mesh = new encoding.Mesh();
  builder.AddFacesToMesh(mesh, 2, new Uint32Array(MESH.triangles));
  const POSITION = builder.AddFloatAttribute(mesh, encoding.POSITION, 4, 3, new Float32Array(MESH.vertices));
  const out = new encoding.DracoInt8Array(),
    length = new encoding.Encoder().EncodeMeshToDracoBuffer(mesh, out);
  const packed = Uint8Array.from({ length }, (_, at) => out.GetValue(at));
  const json = {
    ...PLAIN.json,
    ...withPrimitive({
      extensions: { KHR_draco_mesh_compression: { bufferView: 0, attributes: { POSITION } } },
    }),
    extensionsRequired: ["KHR_draco_mesh_compression"],
    bufferViews: [{ buffer: 0, byteLength: length }],
  };
  assertNear(await extent({ "a.glb": glb({ json, buffer: packed }) }), [0, 0, 0, 2, 1, 0]);
  await refused(
    () => extent({ "a.glb": glb({ json, buffer: packed.with(1, 0) }) }),
    /its Draco data is damaged/,
  );

  const { MeshoptEncoder } = await import("npm:meshoptimizer@1.3.0/encoder");
  await MeshoptEncoder.ready;
  const points = MeshoptEncoder.encodeGltfBuffer(new Uint8Array(ARRAYS[0][1].buffer), 4, 12, "ATTRIBUTES");
  const view = { buffer: 0, byteLength: points.length, byteStride: 12, count: 4, mode: "ATTRIBUTES" };
  const bufferViews = [{ buffer: 1, byteLength: 48, extensions: { EXT_meshopt_compression: view } }];
  const optimised = { ...PLAIN.json, ...withPrimitive({ mode: 6 }), bufferViews };
  assert.deepEqual(await meshOf({ "a.glb": glb({ json: optimised, buffer: points }) }), MESH);
});

Deno.test("3MF gives its build items, from any model of the package, in the main model's unit", async () => {
  const main = model(
    `${
      meshObject(1, SQUARE)
    }<object id="2"><components><component objectid="1" p:path="/3D/Part.model"/></components></object>`,
    '<item objectid="2"/>',
    "centimeter",
  );
  const files = {
    "a.3mf": await threeMf(main, { "3D/part.model": model(meshObject(1, SQUARE), "", "meter") }),
  };
  assert.deepEqual(await extent(files), [0, 0, 0, 200, 100, 0]);
  const warnings: string[] = [], onWarning = (message: string) => warnings.push(message);
  for (const options of [{}, { scale: 0.01 }]) await meshOf(files, options, { onWarning });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /the unit of a\.3mf is the centimeter; give a scale/);
});

Deno.test("the habits of exporters are read: remarks, strips, colours, decimal commas and stray ampersands", async () => {
  const ply = textPly(SQUARE), dae = collada(SQUARE, { asset: '<unit meter="0,5"/><title>R&D \x01</title>' });
  const forms: [string, string][] = [
    ["a.ply", ply.replace("comment a sample", "Created by Blender3D 247")],
    ["a.ply", ply.replace("0 255", "0 -1.#IND00")],
    ["a.ply", ply.replace("face 2", "tristrips 1").replace(/3 0 1 2\n.*/, "7 0 1 2 -1 0 2 3")],
    ["a.off", off(SQUARE).replace("OFF\n", "OFF")],
    ["a.off", off(SQUARE).replace("OFF\n", "# no keyword\n")],
    [
      "a.off",
      off(SQUARE).replace("OFF", "COFF").replace(
        /^(\d \d \d|3 \d \d \d)$/gm,
        (row) => row === "4 2 0" ? row : `${row} 255 0 0`,
      ),
    ],
    ["a.dae", dae.replace("0 0 0 2 0 0 2 1 0 0 1 0", "0 0 0 4,0 0 0 0,4e1 2,00 0 0 2 -0,0")],
  ];
  for (const [name, text] of forms) assert.deepEqual(await meshOf({ [name]: text }), MESH, text);
});

Deno.test("what cannot be read whole is refused with the cause", async () => {
  const changed = (json: object) => glb(gltf(json, ARRAYS)), item = '<item objectid="1"/>';
  const zipped = await threeMf(model(meshObject(1, SQUARE), item));
  const cases: [string, Files[string], RegExp][] = [
    ["a.glb", glb(PLAIN).slice(0, -4), /cut short/],
    [
      "a.glb",
      changed({ accessors: PLAIN.json.accessors.map((each) => ({ ...each, count: 9 })) }),
      /accessors\[0\]: cut short/,
    ],
    ["a.glb", glb(gltf({}, meshArrays({ ...SQUARE, faces: [[0, 1, 4]] }))), /names vertex 4/],
    ["a.glb", changed({ nodes: [{ mesh: 1 }] }), /meshes\[1\] is not in the file/],
    ["a.glb", changed({ nodes: [{ children: [0] }] }), /loop/],
    ["a.glb", changed({ nodes: [{ mesh: 0, matrix: Array(16).fill(1) }] }), /last row of a matrix/],
    ["a.glb", changed({ extensionsRequired: ["ACME_nurbs"] }), /needs the extension "ACME_nurbs"/],
    ["a.glb", changed(withPrimitive({ mode: 1 })), /holds no triangles/],
    ["a.gltf", { asset: { version: "0.8" } }, /export it as glTF 2/],
    ["a.gltf", { ...PLAIN.json, buffers: [{ uri: "gone.bin" }] }, /gone\.bin: cannot read/],
    ["a.gltf", { ...PLAIN.json, buffers: [{ uri: "urn:data" }] }, /is no file/],
    ["a.3mf", zipped.slice(0, -40), /cut short, damaged or no zip archive/],
    ["a.3mf", zipped.with(Buffer.from(zipped).indexOf('x="2"') + 3, 0x33), /damaged/],
    ["a.3mf", await threeMf(model("", item)), /names the object "1", which is not in the file/],
    ["a.3mf", await threeMf(model(meshObject(1, { ...SQUARE, faces: [[0, 1, 4]] }), item)), /names vertex 4/],
    [
      "a.3mf",
      await threeMf(model('<object id="1"><mesh><b:beamlattice/></mesh></object>', item)),
      /<beamlattice> is not/,
    ],
    ["a.off", off(SQUARE).replace("3 0 2 3", "3 0 2 4"), /line 8: expected a count, and that many of the 4/],
    ["a.off", off(SQUARE).replace("4 2 0", "4 1 0"), /line 8: holds more data/],
    ["a.dae", collada(SQUARE).replace("0 0 0 2", "0,0,0 2"), /expected a number, got "0,0,0"/],
    [
      "a.dae",
      collada(SQUARE, { nodes: `<node><asset><unit meter="2"/></asset>${INSTANCE}</node>` }),
      /another <unit>/,
    ],
    ["a.obj", "version https://git-lfs.github.com/spec/v1\n", /Git LFS pointer/],
  ];
  for (const [name, content, message] of cases) await refused(() => meshOf({ [name]: content }), message);
});

Deno.test("URDF and STEP are refused by name or by content, as a problem or as a mesh", async () => {
  const urdf = '<?xml version="1.0"?>\n<!-- made by xacro -->\n<robot name="arm"><link name="base"/></robot>';
  const step = "ISO-10303-21;\nHEADER;\nFILE_NAME('pi\xe8ce');\nENDSEC;\n";
  const [URDF, STEP] = [
    /this is a URDF file.*convert .* to STL, OBJ or glTF/,
    /this is a STEP file.*as STL, OBJ/,
  ];
  const cases: [Files, RegExp][] = [
    [{ "arm.urdf": urdf }, URDF],
    [{ "arm.xml": utf16(`\uFEFF${urdf}`) }, URDF],
    [{ "arm.dae": urdf }, URDF],
    [{ "arm.XACRO": "" }, URDF],
    [{ "part.STP": step }, STEP],
    [{ "part.stl": Buffer.from(step, "latin1") }, STEP],
    [{ "part.json": `\uFEFF${step}` }, STEP],
  ];
  for (const [files, message] of cases) {
    await refused(() => load(files), message);
    await refused(() => meshOf(files), message);
  }
  await refused(
    () => load({ "a.off": off(brick([0, 0, 0], [1, 1, 1])) }),
    /this is a mesh; name it in a problem/,
  );
  await refused(() => load({ "a.map": "type octile" }), /generate mapf/);
  await refused(() => load({ "a.yaml": "image: a.pgm\nresolution: 1" }), /this is a ROS map/);
});
