import type { Element } from "../../libraries/xmldom.ts";
import { countTriangles, splitFace } from "./polygon.ts";
import { children, fault, numbers } from "./xml.ts";

const SURFACES = ["triangles", "polylist", "polygons", "trifans", "tristrips"];

/** Holds each primitive of a <mesh> to its counts, splits its large faces in place, and counts the triangles. */
export function checkFaces(mesh: Element): number {
  const primitives = children(mesh).filter(({ tagName }) => SURFACES.includes(tagName));
  const points = primitives.length > 0 ? readPoints(mesh) : [];
  return primitives.reduce((sum, primitive) => sum + checkPrimitive(primitive, points), 0);
}

function readPoints(mesh: Element): number[][] {
  const inputs = children(mesh, "vertices").flatMap((vertices) => children(vertices, "input"));
  const url = inputs.find((input) => input.getAttribute("semantic") === "POSITION")?.getAttribute("source");
  const source = children(mesh, "source").find((source) => `#${source.getAttribute("id")}` === url);
  const accessor = source?.getElementsByTagName("accessor")[0];
  if (!accessor) throw fault(mesh, "<mesh> has no source of positions");
  const values = children(source!, "float_array").flatMap(numbers);
  const stride = Number(accessor.getAttribute("stride")) || 3;
  const points: number[][] = [];
  for (let at = Number(accessor.getAttribute("offset")); at + 3 <= values.length; at += Math.max(1, stride)) {
    points.push(values.slice(at, at + 3));
  }
  return points;
}

function checkPrimitive(primitive: Element, points: number[][]): number {
  const { tagName } = primitive;
  const inputs = children(primitive, "input");
  const offsetOf = (input?: Element): number => Number(input?.getAttribute("offset"));
  const stride = 1 + Math.max(0, ...inputs.map(offsetOf));
  const position = offsetOf(inputs.find((input) => input.getAttribute("semantic") === "VERTEX"));
  const count = Number(primitive.getAttribute("count"));
  const lists = children(primitive, "p").map(numbers);
  const indices = lists.flat();

  let sizes = lists.map(({ length }) => length / stride);
  if (tagName === "polylist") sizes = children(primitive, "vcount").flatMap(numbers);
  if (tagName === "triangles") sizes = Array.from({ length: indices.length / stride / 3 }, () => 3);
  const whole = sizes.every((size) => Number.isInteger(size) && size >= 0);
  if (
    !whole || sizes.length !== count || stride * sizes.reduce((sum, size) => sum + size, 0) !== indices.length
  ) {
    throw fault(primitive, `the indices of <${tagName}> do not match its count of ${count}`);
  }

  let at = 0;
  let faces = sizes.map((size) => Array.from({ length: size }, () => indices.slice(at, at += stride)));
  const stray = faces.flat().find((corner) => !points[corner[position]]);
  if (stray) {
    throw fault(primitive, `names vertex ${stray[position]}, but the vertices are 0 to ${points.length - 1}`);
  }
  if (tagName.startsWith("poly") && sizes.some((size) => size > 4)) {
    faces = faces.flatMap((face) => splitFace(face, (corner) => points[corner[position]]));
    replaceFaces(primitive, faces);
  }
  return countTriangles(faces);
}

function replaceFaces(primitive: Element, faces: number[][][]): void {
  function append(tag: string, values: number[]): void {
    primitive.appendChild(primitive.ownerDocument!.createElement(tag)).textContent = values.join(" ");
  }
  for (const child of children(primitive)) if (child.tagName !== "input") primitive.removeChild(child);
  primitive.setAttribute("count", String(faces.length));
  if (primitive.tagName === "polygons") return faces.forEach((face) => append("p", face.flat()));
  append("vcount", faces.map(({ length }) => length));
  append("p", faces.flat(2));
}
