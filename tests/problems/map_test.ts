import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";
import * as fc from "fast-check";
import type { Box, Problem } from "../../planner/model/problem.ts";
import { formatProblem } from "../../problems/load.ts";
import { parseProblem } from "../../problems/parse.ts";
import { assertNear, type Files, load, movingAiMap, refused, utf16 } from "./samples.ts";

function problemWith(obstacle: object, changes: object = {}) {
  const robots = [{ shape: { disc: 0.01 }, start: [0.5, 0.5] }];
  return { space: "r2", robots, obstacles: [obstacle], ...changes };
}

function boxesAt({ obstacles }: Problem, x: number, y: number) {
  return obstacles.filter((obstacle) => {
    const { min, max } = (obstacle as { box: Box }).box, [px, py, angle] = obstacle.pose ?? [0, 0, 0];
    const cos = Math.cos(angle), sin = Math.sin(angle);
    const local = [cos * (x - px) + sin * (y - py), cos * (y - py) - sin * (x - px)];
    return local.every((value, axis) => min[axis] < value && value < max[axis]);
  }).length;
}

const ROS =
  "image: m.img\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n";

/** The map as its image shows it, with # for a blocked cell. */
async function picture(image: Files[string], yaml = ROS, options = {}) {
  const problem = await load(
    { "p.json": problemWith({ map: "m.yaml" }), "m.yaml": yaml, "m.img": image },
    options,
  );
  const [columns, rows] = problem.bounds.max;
  return Array.from(
    { length: rows },
    (_, y) =>
      Array.from({ length: columns }, (_, x) => ".#"[boxesAt(problem, x + 0.5, rows - y - 0.5)]).join(""),
  );
}

const GREYS = [[0, 254, 255], [205, 100, 254]];
const PICTURE = ["#..", "##."];

const binary = (header: string, values: number[]) => new Uint8Array([...Buffer.from(header), ...values]);

/** `lines` are the scan lines, in the order of the file. */
function png([width, height, depth, colour, interlace]: number[], lines: number[][], extra = {}) {
  const word = (value: number) => [24, 16, 8, 0].map((shift) => value >>> shift & 255);
  const chunks = Object.entries<Iterable<number>>({
    IHDR: [...word(width), ...word(height), depth, colour, 0, 0, interlace],
    ...extra,
    IDAT: deflateSync(new Uint8Array(lines.flatMap((line) => [0, ...line]))),
    IEND: [],
  }).flatMap(([name, data]) => {
    const body = binary(name, [...data]);
    return [...word(body.length - 4), ...body, ...word(crc32(body))];
  });
  return new Uint8Array([0x89, ...binary("PNG\r\n\x1a\n", chunks)]);
}

Deno.test("boxes hold each blocked cell once and no free one, at any pose, and a fence closes a turned map", async () => {
  const grids = fc.integer({ min: 1, max: 9 }).chain((width) =>
    fc.array(fc.string({ unit: fc.constantFrom(..."..GS@@OTW"), minLength: width, maxLength: width }), {
      minLength: 1,
    })
  );
  const poses = fc.tuple(
    fc.integer({ min: -9, max: 9 }),
    fc.constantFrom(0, 0.3),
    fc.constantFrom(0, 0.4, -2),
  );
  await fc.assert(
    fc.asyncProperty(grids, poses, async (rows, pose) => {
      const [cos, sin] = [Math.cos(pose[2]), Math.sin(pose[2])];
      const world = (u: number, v: number) => [pose[0] + cos * u - sin * v, pose[1] + sin * u + cos * v];
      const robots = [{ shape: { disc: 0.1 }, start: world(0.5, 0.5) }];
      const problem = await load({
        "p.json": problemWith({ map: "m.map", pose }, { robots }),
        "m.map": movingAiMap(rows),
      });
      for (let y = -1; y <= rows.length; y++) {
        for (let x = -1; x <= rows[0].length; x++) {
          const cell = rows[y]?.[x], [u, v] = world(x + 0.5, y + 0.5);
          assert.equal(boxesAt(problem, u, v), Number(cell ? "@OTW".includes(cell) : pose[2] !== 0));
        }
      }
      const corners = [0, rows[0].length].flatMap((u) => [world(u, 0), world(u, rows.length)]);
      const extreme = (pick: typeof Math.min) => [0, 1].map((axis) => pick(...corners.map((c) => c[axis])));
      assertNear([...problem.bounds.min, ...problem.bounds.max], [Math.min, Math.max].flatMap(extreme), 1e-9);
      assert.equal(formatProblem(parseProblem(JSON.parse(formatProblem(problem)))), formatProblem(problem));
    }),
    { seed: 12, numRuns: 60 },
  );
});

Deno.test("a MovingAI map reads the same however it was saved", async () => {
  const text = movingAiMap(["..@", "T.."]);
  const read = async (content: Files[string], name = "m.map") =>
    (await load({ "p.json": problemWith({ map: name, name: "walls" }), [name]: content })).obstacles;
  const expected = [
    { name: "walls", box: { min: [2, 0], max: [3, 1] } },
    { name: "walls", box: { min: [0, 1], max: [1, 2] } },
  ];
  const forms = [text, `\uFEFF${text.replaceAll("\n", " \r\n")}\r\n`, utf16(text), text.toUpperCase().trim()];
  for (const form of [...forms, "width 3\nheight\t2\nmap\n..@\nT.."]) {
    assert.deepEqual(await read(form), expected);
  }
  assert.deepEqual(await read(text, "m.txt"), expected);
});

Deno.test("a turned map is fenced unless the problem reaches beyond it, and height makes walls", async () => {
  const read = (obstacle: object, changes = {}) =>
    load({ "p.json": problemWith({ map: "m.map", ...obstacle }, changes), "m.map": movingAiMap([".@"]) });
  const bounds = { min: [-9, -9], max: [9, 9] }, away = { pose: [3, 3, 1] };
  assert.equal((await read({ pose: [0, 0, 0.1] }, { bounds })).obstacles.length, 5);
  assert.equal((await read({ pose: [0, 0, 0.1], outside: "free" })).obstacles.length, 1);
  assert.equal((await read({ outside: "blocked" }, { bounds })).obstacles.length, 5);
  assert.equal((await read(away, { bounds })).obstacles.length, 1);
  await refused(() => read(away), /obstacles\[0\]: the start of robot 0 lies off the map/);

  const spatial = { space: "se3", robots: [{ shape: { disc: 0.1 }, start: [0.5, 0.5, 1, 0, 0, 0, 1] }] };
  const tall = await read({ height: 3 }, spatial);
  assert.deepEqual(tall.bounds, { min: [0, 0, 0], max: [2, 1, 3] });
  assert.deepEqual(tall.obstacles, [{ name: "m.map", box: { min: [1, 0, 0], max: [2, 1, 3] } }]);
  await refused(() => read({}, spatial), /in se3 it needs a height/);
});

Deno.test("every form of PGM and PNG gives the same map, with unknown cells blocked", async () => {
  const flat = GREYS.flat(),
    each = (pixel: (grey: number) => number[]) => GREYS.map((row) => row.flatMap(pixel));
  const images = {
    "text": `P2\n# by hand\n3 2 # size\n255\n0 254 255 # top\n205 100\n254`,
    "text from Windows": utf16(`\uFEFFP2\r\n3 2\r\n255\r\n${flat.join(" ")}\r\n`),
    "text with another white": "P2 3 2 15 0 15 14 12 6 15",
    "binary": binary("P5\n# CREATOR: map_saver.cpp 0.050 m/pix\n3 2\n255\n", flat),
    "binary with CRLF": binary("P5\r\n3 2\r\n255\r\n", flat),
    "binary that starts with a line feed": binary("P5 3 2 255\n", flat.with(0, 10)),
    "16 bits": binary("P5 3 2 1020\n", flat.flatMap((grey) => [grey >> 6, grey << 2 & 255])),
    "PPM": binary("P6 3 2 255\n", each((grey) => [grey, grey, grey]).flat()),
    "grey": png([3, 2, 8, 0, 0], GREYS),
    "grey of 1 bit": png([3, 2, 1, 0, 0], [[0b0110_0000], [0b0010_0000]]),
    "grey of 16 bits": png([3, 2, 16, 0, 0], each((grey) => [grey, grey])),
    "grey and alpha": png([3, 2, 8, 4, 0], each((grey) => [grey, 255])),
    "RGB": png([3, 2, 8, 2, 0], each((grey) => grey === 100 ? [255, 255, 0] : [grey, grey, grey])),
    "RGBA": png([3, 2, 8, 6, 0], each((grey) => grey === 100 ? [255, 255, 255, 0] : [grey, grey, grey, 255])),
    "palette": png([3, 2, 2, 3, 0], [[0b01_10_10_00], [0b11_00_10_00]], {
      PLTE: [255, 0, 254, 205].flatMap((grey) => [grey, grey, grey]),
      tRNS: [0],
    }),
    "interlaced": png([3, 2, 8, 0, 1], [[0], [255], [254], GREYS[1]]),
  };
  for (const [form, image] of Object.entries(images)) assert.deepEqual(await picture(image), PICTURE, form);
});

Deno.test("negate, the thresholds and the mode decide what is free", async () => {
  const image = binary("P5 3 2 255\n", GREYS.flat());
  for (const yes of ["1", "true", "True"]) {
    assert.deepEqual(await picture(image, ROS.replace("negate: 0", `negate: ${yes}`)), [".##", "###"]);
  }
  assert.deepEqual(await picture(image, `${ROS}mode: scale\nsaved_by: me`), PICTURE);
  assert.deepEqual(await picture(image, `${ROS}mode: raw`), [".##", "###"]);
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  assert.deepEqual(await picture(image, ROS.replace("0.196", "0.25"), { onWarning }), ["#..", ".#."]);
  assert.match(warnings.join(), /m\.yaml: free_thresh 0\.25 frees 1 cells of grey 205/);
});

Deno.test("a ROS map lies at its origin and yaw, then at its pose, and its image is found beside it", async () => {
  const read: string[] = [];
  const problem = await load({
    "p.json": problemWith({ map: "maps/m.yaml", pose: [10, 0, Math.PI / 2] }, {
      robots: [{ shape: { disc: 0.01 }, start: [7.9, 0.9] }],
    }),
    "maps/m.yaml": ROS.replace("[0, 0, 0]", `[1, 2, ${Math.PI / 2}]`).replace(
      "resolution: 1",
      "resolution: 0.5",
    ),
    "maps/m.img": "P2 3 2 1 0 1 1 1 1 1",
  }, { onFile: (path: string) => read.push(path.split("/").at(-1)!) });
  assert.deepEqual(problem.bounds, { min: [6.5, 0], max: [8, 1] });
  assert.deepEqual([boxesAt(problem, 7.75, 0.25), boxesAt(problem, 7.75, 0.75)], [1, 0]);
  assert.deepEqual(read, ["p.json", "m.yaml", "m.img"]);
});

Deno.test("a slanted wall takes a box a step, and a speck a box or two", async () => {
  const side = 400,
    pixels = new Uint8Array(side * side).map((_, at) => {
      const x = at % side, y = Math.floor(at / side), isWall = Math.abs(x - 0.3 * y - 100) < 4 || x > 300;
      return isWall !== (at % 1009 === 0) ? 0 : 254;
    });
  const image = Buffer.concat([Buffer.from(`P5 ${side} ${side} 255\n`), pixels]);
  const { obstacles } = await load({
    "p.json": problemWith({ map: "m.yaml" }),
    "m.yaml": ROS,
    "m.img": image,
  });
  assert.ok(obstacles.length < side + 2 * side * side / 1009, `${obstacles.length} boxes`);
});

Deno.test("a faulty map is refused with the cause", async () => {
  const text = movingAiMap(["..", ".@"]);
  const maps: [string, RegExp][] = [
    [text.replace(".@\n", ""), /obstacles\[0\]\.map: .*m\.map: its height is 2, but it has 1 rows/],
    [text.replace(".@", "."), /line 6: the width is 2, but this row has 1 cells/],
    [text.replace("@", "x"), /line 6: "x" is no kind of cell/],
    [text.replace("width 2\n", ""), /gives no width/],
    [text.replace("width 2", "width 2000000000"), /limit of 100000000 cells/],
    ["", /is no MovingAI map/],
  ];
  for (const [map, message] of maps) {
    await refused(() => load({ "p.json": problemWith({ map: "m.map" }), "m.map": map }), message);
  }
  const grey = png([3, 2, 8, 0, 0], GREYS);
  const images: [Files[string], RegExp, string?][] = [
    [
      binary("P5 3 2 255\n", [1, 2]),
      /m\.img: cut short or damaged: 3 x 2 pixels take 6 values, but it has 2/,
    ],
    ["P2 1 1 255 1 2", /take 1 values, but it has 2/],
    ["P2 1 1 255 256", /holds the value 256, but white is 255/],
    ["P2 1 1 255 -1", /expected whole numbers/],
    ["P2 0 1 255 ", /has no cells/],
    [grey.subarray(0, 50), /cut short or damaged/],
    [grey.with(45, grey[45] ^ 1), /cut short or damaged/],
    [png([3, 2, 8, 0, 0], [GREYS[0]]), /cut short or damaged/],
    ["BM....", /must be a PGM or PNG/],
    [grey, /m\.yaml: resolution: missing/, ROS.replace("resolution", "resolutoin")],
    [grey, /free_thresh: expected at most 1, got 19/, ROS.replace("0.196", "19")],
    [grey, /image: .*other\.pgm: cannot read: no such file/, ROS.replace("m.img", "other.pgm")],
  ];
  for (const [image, message, yaml] of images) await refused(() => picture(image, yaml), message);
  await refused(() => load({ "p.json": problemWith({ map: "m.pgm" }) }), /name the map_server YAML/);
  await refused(() => parseProblem(problemWith({ map: "m.map" })), /a map's path needs a problem file/);
  await refused(() => parseProblem(problemWith({ disc: 1, height: 1 })), /height goes with a map only/);
});
