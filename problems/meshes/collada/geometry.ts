import { fanOrder, stripOrder } from "../faces.ts";
import type { Part } from "../part.ts";
import { children, fault, type XmlElement } from "../xml.ts";
import { type ColladaDocument, input, numbers, required } from "./document.ts";

/** Parts that share their points, which a skin or a morph may move. */
export interface Geometry {
  points: ArrayLike<number>;
  parts: Omit<Part, "points">[];
}

/** How each list of corners unfolds into faces of one size. */
const UNFOLDED = new Map([
  ["trifans", { size: 3, orderOf: fanOrder }],
  ["tristrips", { size: 3, orderOf: stripOrder }],
  ["linestrips", { size: 2, orderOf: chainOrder }],
]);

const PRIMITIVES = ["triangles", "polylist", "polygons", "lines", ...UNFOLDED.keys()];

function chainOrder(count: number): number[] {
  return Array.from({ length: count - 1 }, (_, at) => [at, at + 1]).flat();
}

export function readGeometry(document: ColladaDocument, geometry: XmlElement): Geometry {
  const unread = geometry.children.find(({ tag }) => ["convex_mesh", "spline", "brep"].includes(tag)) ??
    children(geometry, "mesh", "polygons", "ph").at(0);
  if (unread) throw fault(unread, `<${unread.tag}> is not read; export the model as triangles`);
  const mesh = children(geometry, "mesh").at(0);
  const primitives = mesh?.children.filter(({ tag, attributes, children }) =>
    PRIMITIVES.includes(tag) && (attributes.count !== "0" || children.some(hasIndices))
  );
  if (!mesh || !primitives?.length) return { points: [], parts: [] };
  const points = document.values(required(required(mesh, "vertices"), "input", "POSITION"), mesh, 3);
  return { points, parts: primitives.map((primitive) => readPrimitive(document, mesh, primitive, points)) };
}

function hasIndices({ tag, text }: XmlElement): boolean {
  return tag === "p" && text.trim() !== "";
}

export function offsetOf(element: XmlElement): number {
  return Number(element.attributes.offset ?? 0);
}

/** How many indices each corner takes. */
export function strideOf(element: XmlElement): number {
  return 1 + Math.max(0, ...children(element, "input").map(offsetOf));
}

function readPrimitive(
  document: ColladaDocument,
  mesh: XmlElement,
  primitive: XmlElement,
  points: number[],
): Omit<Part, "points"> {
  const stride = strideOf(primitive), position = offsetOf(required(primitive, "input", "VERTEX"));
  const lists = children(primitive, "p").map((list) => numbers(list)), indices = lists.flat();
  const { order, sizes } = faceLayout(primitive, lists.map(({ length }) => length / stride));
  const corners = order.map((listed) => indices[listed * stride + position]);
  const stray = corners.findIndex((index) => !Number.isInteger(index) || points[3 * index] === undefined);
  if (stray >= 0) {
    throw fault(
      primitive,
      `names vertex ${corners[stray]}, but the vertices are 0 to ${points.length / 3 - 1}`,
    );
  }

  // Read only if asked for, so that a fault in them does not spoil the surface.
  function attribute(semantic: string, width: number): Part["normalAt"] {
    const own = input(primitive, semantic), from = own ?? input(required(mesh, "vertices"), semantic);
    const offset = own ? offsetOf(own) : position;
    let values: number[] | undefined;
    return from && ((corner): number[] => {
      const at = width * indices[order[corner] * stride + offset];
      return (values ??= document.values(from, mesh, width)).slice(at, at + width);
    });
  }
  return { corners, sizes, normalAt: attribute("NORMAL", 3), textureAt: attribute("TEXCOORD", 2) };
}

/** Which of the listed corners each corner of each face is. `lengths` counts the corners in each <p>. */
function faceLayout(primitive: XmlElement, lengths: number[]): { order: number[]; sizes: Part["sizes"] } {
  const { tag } = primitive, count = Number(primitive.attributes.count);
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const listed = sum(lengths), size = tag === "triangles" ? 3 : tag === "lines" ? 2 : undefined;
  const runs = tag === "polylist" ? children(primitive, "vcount").flatMap((list) => numbers(list)) : lengths;
  const matches = size
    ? listed === size * count
    : runs.length === count && sum(runs) === listed && runs.every((run) => Number.isInteger(run) && run >= 0);
  if (!matches) {
    // Lines are no part of the surface, so a fault in them need not stop it.
    if (tag.startsWith("line")) return { order: [], sizes: 2 };
    throw fault(primitive, `the indices of <${tag}> do not match its count of ${count}`);
  }

  const unfolded = UNFOLDED.get(tag);
  if (!unfolded) return { order: Array.from({ length: listed }, (_, at) => at), sizes: size ?? runs };
  let end = 0;
  const order = runs.flatMap((run) => {
    const first = (end += run) - run;
    return unfolded.orderOf(run).map((place) => first + place);
  });
  return { order, sizes: unfolded.size };
}
