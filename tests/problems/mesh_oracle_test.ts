import assert from "node:assert/strict";
import * as fc from "fast-check";
import { pointAt } from "../../problems/meshes/geometry.ts";
import { readMesh } from "../../problems/meshes/read.ts";
import { ROOT } from "../support/cli.ts";
import {
  assertNear,
  binaryPly,
  collada,
  type Files,
  INSTANCE,
  meshOf,
  obj,
  off,
  textPly,
  textStl,
} from "./samples.ts";
import * as scenes from "./scene_samples.ts";
import {
  byColumn,
  byRow,
  colladaNodes,
  glb,
  gltf,
  gltfTransform,
  meshArrays,
  movedBy,
  type Step,
} from "./scene_samples.ts";

/** From micrometres to kilometres. */
const units = fc.integer({ min: -6, max: 3 }).map((exponent) => 10 ** exponent);
const FACES = scenes.tetrahedron(1).faces;

/** Each triangle has the corners that it should, to within the rounding of double precision. */
async function assertPlaced(files: Files, points: number[][]) {
  const { vertices, triangles } = await meshOf(files),
    expected = FACES.flat().flatMap((index) => points[index]);
  const size = Math.max(...expected.map(Math.abs));
  assertNear(triangles.flatMap((index) => pointAt(vertices, index)), expected, 1e-12 * size);
}

function check<T>(
  cases: (unit: number) => fc.Arbitrary<T>,
  holds: (unit: number, value: T) => Promise<void>,
) {
  const inUnits = units.chain((unit) => fc.tuple(fc.constant(unit), cases(unit)));
  return fc.assert(fc.asyncProperty(inUnits, ([unit, value]) => holds(unit, value)), {
    seed: 15,
    numRuns: 40,
  });
}

Deno.test("nested transforms, however near the identity, place a mesh where trigonometry does", () =>
  check((unit) => fc.array(scenes.steps(unit), { minLength: 1, maxLength: 3 }), async (unit, chain) => {
    const shape = scenes.tetrahedron(unit), placed = shape.points.map((point) => movedBy(chain, point));
    for (const asMatrix of [false, true]) {
      await assertPlaced(
        { "a.dae": collada(shape, { nodes: colladaNodes(chain, INSTANCE, asMatrix) }) },
        placed,
      );
      const nodes = chain.map((step, at) => ({
        ...gltfTransform(step, asMatrix),
        ...(at + 1 < chain.length ? { children: [at + 1] } : { mesh: 0 }),
      }));
      await assertPlaced({ "a.glb": glb(gltf({ nodes }, meshArrays(shape))) }, placed);
    }
    const [item, ...inner] = chain.map((step, at) =>
      `objectid="${at}" transform="${scenes.columns(step).flat().join(" ")}"`
    );
    const objects = inner.map((part, at) =>
      `<object id="${at}"><components><component ${part}/></components></object>`
    );
    const main = scenes.model(objects.join("") + scenes.meshObject(inner.length, shape), `<item ${item}/>`);
    await assertPlaced({ "a.3mf": await scenes.threeMf(main) }, placed);
  }));

Deno.test("a small part far from the origin keeps every digit", () =>
  check((unit) => scenes.steps(1e4 * unit), async (unit, step) => {
    const shape = {
      faces: FACES,
      points: scenes.tetrahedron(unit).points.map((point) => movedBy([step], point)),
    };
    const files = { "a.obj": obj, "a.off": off, "a.stl": textStl, "a.ply": textPly, "a.dae": collada };
    for (const [name, write] of Object.entries(files)) {
      await assertPlaced({ [name]: write(shape) }, shape.points);
    }
    await assertPlaced({ "a.ply": binaryPly(shape, "big") }, shape.points);
  }));

function source(id: string, values: (number | string)[], stride = 1) {
  const tag = typeof values[0] === "string" ? "Name_array" : "float_array";
  return `<source id="${id}"><${tag} id="${id}-all" count="${values.length}">${values.join(" ")}</${tag}>
<technique_common><accessor source="#${id}-all" stride="${stride}"/></technique_common></source>`;
}

const inputs = (named: Record<string, string>) =>
  Object.entries(named).map(([semantic, id], at) =>
    `<input semantic="${semantic}" source="#${id}" offset="${at}"/>`
  )
    .join("");

const withControllers = (text: string, controllers: string) =>
  text.replace("<library_nodes>", `<library_controllers>${controllers}</library_controllers>$&`);

Deno.test("a skin puts each vertex at the weighted mean of where its joints take it", () => {
  const shares = fc.array(fc.constantFrom(0, 0.25, 0.5, 1), { minLength: 4, maxLength: 4 });
  const cases = (unit: number) =>
    fc.tuple(fc.array(scenes.steps(unit), { minLength: 4, maxLength: 4 }), shares);
  return check(cases, async (unit, [[hip, knee, holder, bindShape], weights]) => {
    const shape = scenes.tetrahedron(unit);
    // These two are exact in single precision, as glTF stores them.
    const inverses = [1, 2].map((k): Step => ({
      scale: [k, 1, 1],
      axis: [0, 0, 1],
      degrees: 0,
      shift: shape.points[k],
    }));
    const skinned = (before: Step[]) =>
      shape.points.map((point, at) => {
        const [a, b] = [[hip, inverses[0]], [hip, knee, inverses[1]]].map((chain) =>
          movedBy([...chain, ...before], point)
        );
        return a.map((value, axis) => weights[at] * value + (1 - weights[at]) * b[axis]);
      });

    const skin = `<controller id="skin"><skin source="#shape"><bind_shape_matrix>${
      byRow(bindShape)
    }</bind_shape_matrix>
${source("names", ["hip", "knee"])}${
      source("inverses", inverses.flatMap((step) => byRow(step).split(" ").map(Number)), 16)
    }
${source("weights", weights.flatMap((weight) => [weight, 1 - weight]))}
<joints>${inputs({ JOINT: "names", INV_BIND_MATRIX: "inverses" })}</joints>
<vertex_weights count="4">${inputs({ JOINT: "names", WEIGHT: "weights" })}<vcount>2 2 2 2</vcount>
<v>0 0 1 1 0 2 1 3 0 4 1 5 0 6 1 7</v></vertex_weights></skin></controller>`;
    const bones = colladaNodes([hip, knee], "").replace("<node>", '<node id="root" sid="hip">')
      .replace("<node>", '<node sid="knee">');
    const instance = '<instance_controller url="#skin"><skeleton>#root</skeleton></instance_controller>';
    const nodes = `<node sid="knee"/>${colladaNodes([holder], instance)}${bones}`;
    await assertPlaced({ "a.dae": withControllers(collada(shape, { nodes }), skin) }, skinned([bindShape]));

    const binary = glb(gltf({
      scenes: [{ nodes: [0, 1] }],
      nodes: [
        { ...gltfTransform(holder), mesh: 0, skin: 0 },
        { ...gltfTransform(hip), children: [2] },
        gltfTransform(knee),
      ],
      skins: [{ joints: [1, 2], inverseBindMatrices: 4 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0, JOINTS_0: 2, WEIGHTS_0: 3 }, indices: 1 }] }],
    }, [
      ...meshArrays(shape),
      ["VEC4", new Uint16Array(weights.flatMap(() => [0, 1, 0, 0]))],
      ["VEC4", new Float32Array(weights.flatMap((weight) => [weight, 1 - weight, 0, 0]))],
      ["MAT4", new Float32Array(inverses.flatMap(byColumn))],
    ]));
    await assertPlaced({ "a.glb": binary }, skinned([]));
  });
});

Deno.test("morph targets are applied at the weights that the file holds", async () => {
  const shape = scenes.tetrahedron(1), target = scenes.tetrahedron(2);
  const blend = (ofBase: number) =>
    shape.points.map((p, at) => p.map((v, k) => ofBase * v + 0.25 * target.points[at][k]));
  const geometry = /<geometry.*<\/geometry>/s.exec(collada(target))![0].replace('"shape"', '"big"');
  for (const [method, ofBase] of [["NORMALIZED", 0.75], ["RELATIVE", 1]] as const) {
    const morph = `<controller id="m"><morph source="#shape" method="${method}">${source("t", ["big"])}
${source("w", [0.25])}<targets>${
      inputs({ MORPH_TARGET: "t", MORPH_WEIGHT: "w" })
    }</targets></morph></controller>`;
    const text = collada(shape, { nodes: '<node><instance_controller url="#m"/></node>' });
    await assertPlaced(
      { "a.dae": withControllers(text.replace("</geometry>", `$&${geometry}`), morph) },
      blend(ofBase),
    );
  }
  const meshes = [{
    weights: [0.25],
    primitives: [{ attributes: { POSITION: 0 }, indices: 1, targets: [{ POSITION: 2 }] }],
  }];
  await assertPlaced(
    { "a.glb": glb(gltf({ meshes }, [...meshArrays(shape), meshArrays(target)[0]])) },
    blend(1),
  );
});

Deno.test("a wall turned by half a degree, a skinned wall, a tiny cube and NaN normals are read rightly", async () => {
  const read = async (name: string) => (await readMesh(`${ROOT}tests/fixtures/meshes/${name}`)).mesh;
  assertNear((await read("turned-wall.dae")).vertices, (await read("turned-wall.obj")).vertices, 1e-12);
  assert.deepEqual((await read("skinned-wall.dae")).vertices, [0, 7, 0, 20, 7, 0, 20, 7, 3, 0, 7, 3]);
  assert.equal((await read("tiny-cube.obj")).triangles.length, 3 * 12);
  assert.deepEqual(await read("nan-normals.stl"), {
    vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0],
    triangles: [0, 1, 2],
  });
});
