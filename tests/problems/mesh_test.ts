import assert from "node:assert/strict";
import * as fc from "fast-check";
import { boundingBox } from "../../problems/meshes/geometry.ts";
import { weld } from "../../problems/meshes/weld.ts";
import type { Mesh } from "../../planner/model/problem.ts";
import {
  assertNear,
  binaryPly,
  binaryStl,
  brick,
  collada,
  inline,
  INSTANCE,
  load,
  meshOf,
  obj,
  off,
  type Polyhedron,
  refused,
  spatialProblem,
  textPly,
  textStl,
  utf16,
} from "./samples.ts";

const BRICK = brick([0, 0, 0], [1.5, 2, 0.25]);
const BRICK_AREA = 2 * (1.5 * 2 + 2 * 0.25 + 1.5 * 0.25);

const WRITERS: Record<string, (shape: Polyhedron) => string | Uint8Array> = {
  "a.obj": obj,
  "text.stl": textStl,
  "binary.stl": binaryStl,
  "binary that says solid.STL": (shape) => binaryStl(shape, "solid part"),
  "text.ply": textPly,
  "little.ply": (shape) => binaryPly(shape, "little"),
  "big.ply": (shape) => binaryPly(shape, "big"),
  "a.dae": collada,
  "a.off": off,
};

const read = (name: string, content: string | Uint8Array, options = {}) =>
  meshOf({ [name]: content }, options);

function area({ vertices, triangles }: Mesh) {
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [u, v] = [1, 2].map((k) =>
      [0, 1, 2].map((axis) => vertices[3 * triangles[at + k] + axis] - vertices[3 * triangles[at] + axis])
    );
    sum += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  return sum;
}

function assertBox(mesh: Mesh, min: number[], max: number[]) {
  assertNear(Object.values(boundingBox(mesh.vertices)).flat(), [...min, ...max]);
}

for (const [name, write] of Object.entries(WRITERS)) {
  Deno.test(`${name}: a brick comes back welded, with faces that come twice dropped`, async () => {
    const triangles = inline(BRICK).triangles;
    const faces = Array.from({ length: 12 }, (_, at) => triangles.slice(3 * at, 3 * at + 3));
    const twice = { ...BRICK, faces: [...faces, ...faces.map((face) => face.toReversed())] };
    for (const shape of [BRICK, twice]) {
      const mesh = await read(name, write(shape));
      assert.deepEqual([mesh.vertices.length / 3, mesh.triangles.length / 3], [8, 12]);
      assertBox(mesh, [0, 0, 0], [1.5, 2, 0.25]);
      assertNear([area(mesh)], [BRICK_AREA]);
    }
  });

  Deno.test(`${name}: triangles without area are kept`, async () => {
    const wire = {
      points: [[0, 0, 0], [1, 0, 0], [3, 0, 0], [0, 1, 0]],
      faces: [[0, 1, 2], [0, 0, 3], [3, 3, 3]],
    };
    assert.equal((await read(name, write(wire))).triangles.length, 9);
  });

  Deno.test(`${name}: a file that is cut short is refused`, async () => {
    const whole = write(BRICK);
    // OBJ declares no counts, so a cut shows only where it spoils a statement.
    const cuts = name === "a.obj"
      ? [0, 12, whole.length - 6]
      : [0, 20, 90, whole.length >> 1, whole.length - 20];
    for (const cut of cuts) {
      await refused(() => read(name, whole.slice(0, cut)), /p\.json: robots\[0\]\.shape\.mesh: /);
    }
  });
}

for (const name of ["a.obj", "text.ply", "a.dae", "a.off"]) {
  Deno.test(`${name}: a wall drawn as one concave face keeps its doorway`, async () => {
    const outline = [[0, 0], [1, 0], [2, 0], [2, 2], [3, 2], [3, 0], [5, 0], [5, 3], [2.5, 3], [0, 3]];
    for (let first = 0; first < outline.length; first++) {
      const wall = {
        points: outline.map(([x, z]) => [x, 0, z]),
        faces: [outline.map((_, at) => (at + first) % outline.length)],
      };
      assertNear([area(await read(name, WRITERS[name](wall)))], [13]);
      const dart = {
        points: [[0, 0, 0], [2, 1, 0], [4, 0, 0], [2, 3, 0]],
        faces: [[0, 1, 2, 3].map((at) => (at + first) % 4)],
      };
      assertNear([area(await read(name, WRITERS[name](dart)))], [4]);
    }
  });
}

Deno.test("text meshes read the same with a byte-order mark, UTF-16, CRLF or Latin-1 names", async () => {
  for (const name of ["a.obj", "text.stl", "text.ply", "a.dae", "a.off"]) {
    const text = WRITERS[name](BRICK) as string;
    const clean = await read(name, text);
    const latin1 = Uint8Array.from(text.replace(/part|sample/g, "pièce"), (letter) => letter.charCodeAt(0));
    for (
      const saved of [
        `\uFEFF${text}`,
        utf16(`\uFEFF${text}`),
        utf16(text, "be"),
        text.replaceAll("\n", "\r\n"),
        latin1,
      ]
    ) {
      assert.deepEqual(await read(name, saved), clean);
    }
  }
});

Deno.test("OBJ takes negative indices, normals, continued lines, a missing material file and stray lines", async () => {
  const text =
    "mtllib gone.mtl\nv 0 0 0 1 0 0\nv 0.1 0 0\nv 0 \\\n 1 0 # apex\nvt 0 0\nvn 0 0 1\nl 1 2\nf -3/1/1 -2/1/1 -1/1/1\n";
  assert.deepEqual(await read("a.obj", text), {
    vertices: [0, 0, 0, 0.1, 0, 0, 0, 1, 0],
    triangles: [0, 1, 2],
  });
});

Deno.test("a garbled mesh is refused with the place and the cause", async () => {
  const notFinite = { ...BRICK, points: BRICK.points.with(3, [NaN, 0, 0]) };
  const cases: [string, string | Uint8Array, RegExp][] = [
    ["a.obj", obj(BRICK).replace("1.5", "1,5"), /a\.obj: line 2: .*"1,5".*decimal point/],
    ["a.obj", obj(BRICK) + "f 1 2 99\n", /line 15: names vertex 99, but there are only 8/],
    ["a.obj", obj(BRICK) + "f 0 1 2\n", /line 15: "0" names no vertex/],
    ["a.obj", obj(BRICK) + "cstype bezier\n", /free-form/],
    ["a.obj", "vertex 0 0 0\n", /line 1: "vertex" is not an OBJ statement/],
    ["a.obj", "v 0 0 0\n", /holds no triangles/],
    ["a.stl", textStl(BRICK).replace("vertex 0 2 0\n", ""), /line 6: expected "vertex", got "endloop"/],
    ["a.stl", binaryStl(BRICK).slice(0, -50), /12 triangles take 684 bytes, but it has 634/],
    ["a.stl", binaryStl(notFinite), /finite/],
    [
      "a.ply",
      textPly(BRICK).replace("4 0 2 3 1", "4 0 2 3 8"),
      /face 0: expected three or more of the 8 vertices/,
    ],
    ["a.ply", textPly(BRICK).replace("face 6", "face 5"), /more data than its header declares/],
    ["a.ply", textPly(BRICK).replace("vertex 8", "vertex 4000000000"), /cut short/],
    ["a.dae", collada(BRICK).replace("1.5", "1.x"), /line 5: expected a number, got "1.x"/],
    ["a.dae", collada(BRICK).replace("<p>0 2", "<p>2"), /line 10: the indices of <polylist> do not match/],
    ["a.dae", collada(BRICK).replace("<p>0", "<p>80"), /line 10: names vertex 80/],
    ["a.dae", collada(notFinite), /finite/],
    [
      "a.dae",
      collada(BRICK, { nodes: `<node>${INSTANCE}<instance_node url="#gone"/></node>` }),
      /"#gone", which is not in the file/,
    ],
    ["a.dae", collada(BRICK, { nodes: `<node id="a">${INSTANCE}<instance_node url="#a"/></node>` }), /loop/],
    ["a.fbx", "", /a mesh must be one of \.3mf, \.dae/],
  ];
  for (const [name, content, message] of cases) await refused(() => read(name, content), message);
});

Deno.test("a small COLLADA file whose instances multiply past the limit is refused", async () => {
  const levels = Array.from(
    { length: 40 },
    (_, at) => `<node id="n${at}">${`<instance_node url="#n${at + 1}"/>`.repeat(2)}</node>`,
  );
  const library = `${levels.join("")}<node id="n40">${INSTANCE}</node>`;
  await refused(
    () => read("a.dae", collada(BRICK, { library, nodes: '<node><instance_node url="#n0"/></node>' })),
    /limit of 500000 nodes and instances/,
  );
});

Deno.test("COLLADA's units, nested transforms and instances are applied, and its axes are kept", async () => {
  const mesh = await read(
    "a.dae",
    collada(BRICK, {
      asset: '<unit meter="2"/><up_axis>Z_UP</up_axis>',
      library: `<node id="part"><rotate>0 0 1 90</rotate>${INSTANCE}</node>`,
      nodes: `<node><translate>10 0 0</translate><instance_node url="#part"/></node>
      <node><matrix>1 0 0 0  0 1 4 0  0 0 1 0  0 0 0 1</matrix>${INSTANCE}</node>`,
    }),
  );
  assert.equal(mesh.triangles.length / 3, 24);
  assertBox(mesh, [0, 0, 0], [20, 6, 0.5]);
});

Deno.test("COLLADA polygons, fans and strips all give their triangles", async () => {
  const square = { points: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1]], faces: [] };
  for (
    const [tag, lists] of [["polygons", ["0 1 2 3", "0 1 5 4"]], ["trifans", ["0 1 2 3", "0 1 5 4"]], [
      "tristrips",
      ["0 1 3 2", "0 1 4 5"],
    ]]
  ) {
    const primitive = `<${tag} count="2"><input semantic="VERTEX" source="#corners" offset="0"/><p>${
      lists[0]
    }</p><p>${lists[1]}</p></${tag}>`;
    assertNear([area(await read("a.dae", collada(square).replace(/<polylist.*<\/polylist>/s, primitive)))], [
      2,
    ]);
  }
});

Deno.test("a mesh is scaled on the file's axes, then turned upright, then centred", async () => {
  const placed = (options: object) => read("a.obj", obj(BRICK), options);
  assertBox(await placed({ scale: 2 }), [0, 0, 0], [3, 4, 0.5]);
  assertBox(await placed({ scale: [1, 2, 4], up: "Y" }), [0, -1, 0], [1.5, 0, 4]);
  assertBox(await placed({ up: "x" }), [-0.25, 0, 0], [0, 2, 1.5]);
  assertBox(await placed({ scale: "2", center: "box" }), [-1.5, -2, -0.25], [1.5, 2, 0.25]);
  assertBox(await read("a.obj", "v 0 0 0\nv 3 0 0\nv 0 3 0\nf 1 2 3", { center: "mean" }), [-1, -1, 0], [
    2,
    2,
    0,
  ]);
  await refused(() => placed({ scale: 1e9 }), /robots\[0\]\.shape: the coordinate .* is beyond the limit/);
});

Deno.test("a mesh is found from the problem's folder, whatever the slashes, case and accents", async () => {
  const problem = spatialProblem({ mesh: "Mes Pièces\\BRICK.OBJ" });
  const loaded = await load({
    "a/p.json": problem,
    [`a/${"mes pièces".normalize("NFD")}/brick.obj`]: obj(BRICK),
  });
  assert.equal(loaded.robots[0].shape.mesh.triangles.length, 36);
  await refused(() => load({ "p.json": problem }), /BRICK\.OBJ: cannot read: no such file/);
});

async function warningsFor(problem: object) {
  const warnings: string[] = [];
  await load({ "p.json": problem }, {
    onWarning: (message: string) => warnings.push(message.replace(/.*p\.json: /, "")),
  });
  return warnings;
}

Deno.test("a start or goal wholly inside a closed mesh is warned of", async () => {
  const cage = brick([-5, -5, -5], [25, 5, 5]);
  const ball = { balls: [[0, 0, 0, 1]] };
  assert.deepEqual(await warningsFor(spatialProblem(ball, [{ name: "cage", mesh: inline(cage) }])), [
    "at the start, robots[0] lies wholly inside a closed mesh of obstacles[0] (cage)",
  ]);
  assert.deepEqual(
    await warningsFor(spatialProblem(ball, [{ mesh: inline(cage), pose: [30, -20, Math.PI / 2] }])),
    [
      "at the goal, robots[0] lies wholly inside a closed mesh of obstacles[0]",
    ],
  );
  assert.deepEqual(await warningsFor(spatialProblem({ mesh: inline(cage) }, [ball])), [
    "at the start, obstacles[0] lies wholly inside a closed mesh of robots[0]",
  ]);
});

Deno.test("an open mesh, or a closed one that only wraps around the robot, gives no warning", async () => {
  const cage = brick([-5, -5, -5], [5, 5, 5]);
  const wedge = {
    points: [[-9, -9, -9], [9, -9, -9], [-9, 9, -9], [-9, -9, 9]],
    faces: [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]],
  };
  for (const shape of [{ ...cage, faces: cage.faces.slice(1) }, wedge]) {
    assert.deepEqual(await warningsFor(spatialProblem({ disc: 1 }, [{ mesh: inline(shape) }])), []);
  }
});

Deno.test("welding keeps exactly the distinct triangles, and each point once", async () => {
  const point = fc.array(fc.constantFrom(0, -0, 0.1, 1), { minLength: 3, maxLength: 3 });
  const soup = fc.array(fc.array(point, { minLength: 3, maxLength: 3 }), { maxLength: 300, size: "max" });
  const key = (corners: number[][]) => corners.map(String).sort().join(" ");
  await fc.assert(
    fc.property(soup, (faces) => {
      const { vertices, triangles } = weld(faces.flat(2), faces.flat().map((_, at) => at));
      const corners = triangles.map((index) => vertices.slice(3 * index, 3 * index + 3));
      const kept = Array.from(
        { length: corners.length / 3 },
        (_, at) => key(corners.slice(3 * at, 3 * at + 3)),
      );
      assert.deepEqual(kept, [...new Set(faces.map(key))]);
      assert.equal(vertices.length / 3, new Set(faces.flat().map(String)).size);
    }),
    { seed: 1 },
  );
});
