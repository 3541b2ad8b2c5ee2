import { Buffer } from "node:buffer";
import { join } from "node:path";
import type { Problem } from "../planner/model/problem.ts";
import { Random } from "../planner/sampling/random.ts";
import { loadProblem } from "../problems/load.ts";
import { tableHeader, tableRow } from "./markdown.ts";

const SIDE = 2000;
const RUNS = 3;
const MAP_YAML = "image: map.pgm\nresolution: 0.05\norigin: [0, 0, 0]\nnegate: 0\n" +
  "occupied_thresh: 0.65\nfree_thresh: 0.196\n";

/** Rooms as a robot maps them: slanted walls with ragged sides, unknown all round, and a share of stray pixels. */
function scannedMap(specks: number): Uint8Array {
  const random = new Random(1), cos = Math.cos(0.37), sin = Math.sin(0.37);
  const pixels = new Uint8Array(SIDE * SIDE).map((_, at) => {
    const x = at % SIDE, y = Math.floor(at / SIDE), noise = 2 * random.uniform();
    const [u, v] = [cos * x + sin * y, cos * y - sin * x + SIDE].map((value) => (value + noise) % 200);
    if ((u < 4 && v > 40) || (v < 4 && u > 40) || random.uniform() < specks) return 0;
    return Math.hypot(x - SIDE / 2, y - SIDE / 2) + noise > 0.49 * SIDE ? 205 : 254;
  });
  return Buffer.concat([Buffer.from(`P5 ${SIDE} ${SIDE} 255\n`), pixels]);
}

/** A binary STL of twice `steps` squared triangles. */
function torus(steps: number): Uint8Array {
  const point = (i: number, j: number): number[] => {
    const [round, through] = [i, j].map((step) => 2 * Math.PI * (step % steps) / steps);
    const radius = 3 + Math.cos(through);
    return [radius * Math.cos(round), radius * Math.sin(round), Math.sin(through)];
  };
  const count = 2 * steps ** 2, stl = Buffer.alloc(84 + 50 * count);
  stl.writeUInt32LE(count, 80);
  for (let face = 0; face < count; face++) {
    const i = (face >> 1) % steps, j = Math.floor((face >> 1) / steps), side = face % 2;
    [...point(i, j), ...point(i + side, j + 1 - side), ...point(i + 1, j + 1)]
      .forEach((value, at) => stl.writeFloatLE(value, 96 + 50 * face + 4 * at));
  }
  return stl;
}

function contents({ obstacles }: Problem): string {
  const [first] = obstacles;
  return "mesh" in first ? `${first.mesh.triangles.length / 3} triangles` : `${obstacles.length} boxes`;
}

/** The time to read large maps and meshes into a problem. */
export default async function inputs(_args: string[]): Promise<void> {
  const map = { map: "map.yaml" }, mesh = { mesh: "ring.stl" };
  const cases: [label: string, obstacle: object, file: string, make: () => Uint8Array][] = [
    ["ROS map, 2,000 x 2,000, ragged slanted walls", map, "map.pgm", () => scannedMap(0)],
    ["the same with 1% stray pixels", map, "map.pgm", () => scannedMap(0.01)],
    ["binary STL", mesh, "ring.stl", () => torus(500)],
    ["binary STL with an inset", { ...mesh, inset: 0.01 }, "ring.stl", () => torus(100)],
  ];
  const folder = await Deno.makeTempDir({ prefix: "harrier-bench-" }), path = join(folder, "problem.json");
  const robots = [{ shape: { disc: 0.2 }, start: [50, 50] }], bounds = { min: [0, 0], max: [100, 100] };
  try {
    await Deno.writeTextFile(join(folder, "map.yaml"), MAP_YAML);
    console.log(tableHeader(["input", "becomes"], [`median of ${RUNS} (s)`]));
    for (const [label, obstacle, file, make] of cases) {
      await Deno.writeFile(join(folder, file), make());
      await Deno.writeTextFile(path, JSON.stringify({ space: "r2", bounds, robots, obstacles: [obstacle] }));
      const seconds: number[] = [];
      let found = "";
      for (let run = 0; run < RUNS; run++) {
        const start = performance.now();
        found = contents(await loadProblem(path));
        seconds.push((performance.now() - start) / 1000);
      }
      console.log(tableRow([label, found, seconds.sort((a, b) => a - b)[RUNS >> 1].toFixed(2)]));
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
