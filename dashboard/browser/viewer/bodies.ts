import * as three from "three";
import type { Pose, Shape } from "../../../planner/model/problem.ts";
import type { Link } from "./links.ts";
import { IDENTITY } from "./poses.ts";
import {
  BALL_SHADER,
  BODIES_PER_ROW,
  LINE_SHADER,
  ROD_SHADER,
  type Shader,
  SURFACE_SHADER,
} from "./shaders.ts";
import { ballsOf, trianglesOf } from "./shapes.ts";

const FLOATS_PER_BODY = 12;
const SQUARE_CORNERS = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0];
const SQUARE_INDEX = [0, 1, 2, 0, 2, 3];

/** What a body is drawn with, in its own frame: a shape, line segments given by their two ends, or both. */
export interface Body {
  shape?: Shape;
  lines?: number[][][];
  pose?: Pose;
}

/** Any number of rigid bodies, drawn in a handful of calls. Each is hidden until it is painted. */
export class Bodies extends three.Group {
  readonly #count: number;
  readonly #data: Float32Array;
  readonly #texture: three.DataTexture;
  readonly #parts: Record<"surfaces" | "lines" | "depth" | "balls", three.ShaderMaterial>;

  /** See-through bodies are blended in the order of `layer`. */
  constructor(bodies: Body[], layer: number = 0, linePixels: number = 1) {
    super();
    this.renderOrder = layer;
    this.#count = bodies.length;
    const rows = Math.max(1, Math.ceil(bodies.length / BODIES_PER_ROW));
    this.#data = new Float32Array(rows * BODIES_PER_ROW * FLOATS_PER_BODY);
    this.#texture = new three.DataTexture(
      this.#data,
      3 * BODIES_PER_ROW,
      rows,
      three.RGBAFormat,
      three.FloatType,
    );
    this.place(bodies.map(({ pose }) => pose ?? IDENTITY));

    const balls = squares(bodies.map(({ shape }) => shape ? ballsOf(shape) : []), { ball: [0, 4] });
    const surfaces = triangles(bodies.map(({ shape }) => shape ? trianglesOf(shape).flat() : []));
    const segments = bodies.map(({ lines = [] }) => lines.map(([from, to]) => [...from.slice(0, 3), ...to]));
    const lines = new three.Mesh(squares(segments, { from: [0, 3], to: [3, 3] }));
    lines.onBeforeRender = ({ domElement }) => {
      this.#parts.lines.uniforms.widthOverHeight.value = linePixels / domElement.clientHeight;
    };
    this.#parts = {
      surfaces: this.#addPart(new three.Mesh(surfaces), SURFACE_SHADER),
      lines: this.#addPart(lines, LINE_SHADER),
      // Depth goes first, so that a see-through molecule shows one skin and not the sum of its atoms.
      depth: this.#addPart(new three.Mesh(balls), BALL_SHADER),
      balls: this.#addPart(new three.Mesh(balls), BALL_SHADER),
    };
    this.#parts.depth.colorWrite = false;
  }

  /** Joins bodies by opaque rods, which follow them. */
  link(links: Link[], radiusOf: (link: Link) => number): void {
    const rows = Array.from({ length: this.#count }, (): number[][] => []);
    for (const link of links) {
      const ends = link.points.flatMap(([x, y, z = 0]) => [x, y, z]);
      rows[link.robots[0]].push([...ends, link.robots[1], radiusOf(link)]);
    }
    this.#addPart(
      new three.Mesh(squares(rows, { from: [0, 3], to: [3, 3], partnerAndRadius: [6, 2] })),
      ROD_SHADER,
    );
  }

  place(poses: Pose[]): void {
    const data = this.#data;
    poses.forEach((pose, body) => {
      for (let i = 0; i < 7; i++) data[body * FLOATS_PER_BODY + (i < 3 ? i : i + 1)] = pose[i];
    });
    this.#texture.needsUpdate = true;
  }

  /** A body without a colour is hidden. */
  paint(colourOf: (body: number) => string | undefined, opacity: number = 1, lineOpacity = opacity): void {
    this.visible = false;
    for (let body = 0; body < this.#count; body++) {
      const colour = colourOf(body);
      const { r, g, b } = new three.Color().setStyle(colour ?? "#000000", three.LinearSRGBColorSpace);
      this.#data.set([r, g, b, colour ? 1 : 0], body * FLOATS_PER_BODY + 8);
      this.visible ||= colour !== undefined;
    }
    this.#texture.needsUpdate = true;
    const { lines, depth } = this.#parts;
    for (const part of Object.values(this.#parts)) {
      const value = part === lines ? lineOpacity : opacity;
      part.uniforms.opacity.value = value;
      part.transparent = value < 1;
      part.depthWrite = part === depth || value === 1;
      part.visible = value > 0 && (part !== depth || value < 1);
      part.needsUpdate = true;
    }
  }

  #addPart(object: three.Mesh, shader: Shader): three.ShaderMaterial {
    const material = new three.ShaderMaterial({
      ...shader,
      uniforms: { bodies: { value: this.#texture }, opacity: { value: 1 }, widthOverHeight: { value: 0 } },
      side: three.DoubleSide,
      // Faces give way to the lines along their edges.
      polygonOffset: shader === SURFACE_SHADER,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 1,
    });
    const visible = object.geometry.getAttribute("body").count > 0;
    this.add(
      Object.assign(object, { material, visible, frustumCulled: false, renderOrder: this.children.length }),
    );
    return material;
  }
}

/** Columns of all bodies' rows of numbers, as one array. */
function pack(rowsByBody: number[][][], first: number, width: number): Float32Array {
  const values = new Float32Array(width * rowsByBody.reduce((count, rows) => count + rows.length, 0));
  let next = 0;
  for (const rows of rowsByBody) {
    for (const row of rows) for (let i = 0; i < width; i++) values[next++] = row[first + i];
  }
  return values;
}

function owners(rowsByBody: number[][][]): Float32Array {
  return Float32Array.from(rowsByBody.flatMap((rows, body) => rows.map(() => body)));
}

function triangles(cornersByBody: number[][][]): three.BufferGeometry {
  return new three.BufferGeometry()
    .setAttribute("position", new three.BufferAttribute(pack(cornersByBody, 0, 3), 3))
    .setAttribute("body", new three.BufferAttribute(owners(cornersByBody), 1));
}

/**
 * A square for each row, whose columns become the named attributes. The squares are one mesh: as GPU instances
 * each is too small a batch, above all for the software WebGL of a machine with no graphics card.
 */
function squares(
  rowsByBody: number[][][],
  attributes: Record<string, [first: number, width: number]>,
): three.BufferGeometry {
  const cornersByBody = rowsByBody.map((rows) => rows.flatMap((row) => [row, row, row, row]));
  const body = owners(cornersByBody);
  const corners = new Float32Array(3 * body.length).map((_, i) => SQUARE_CORNERS[i % 12]);
  const index = new Uint32Array(1.5 * body.length).map((_, i) => 4 * Math.floor(i / 6) + SQUARE_INDEX[i % 6]);
  const geometry = new three.BufferGeometry()
    .setIndex(new three.BufferAttribute(index, 1))
    .setAttribute("position", new three.BufferAttribute(corners, 3))
    .setAttribute("body", new three.BufferAttribute(body, 1));
  for (const [name, [first, width]] of Object.entries(attributes)) {
    geometry.setAttribute(name, new three.BufferAttribute(pack(cornersByBody, first, width), width));
  }
  return geometry;
}
