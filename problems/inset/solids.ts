import { InputError } from "../../planner/model/input_error.ts";
import { cross, dot, norm, scale, subtract, type Vector } from "../../planner/geometry/vector.ts";
import { areaVector, endsOf, faceOf, sidesByEdge, type Surface, volumeOf } from "./surface.ts";

/** The boundary of one solid, with its faces anticlockwise as seen from outside. */
export interface Solid extends Surface {
  /** For each side of each face, the side that runs back along it. */
  across: number[];
}

/** Square to no face of a drawn model. */
const ASKEW: Vector = { x: Math.SQRT2, y: Math.E, z: Math.PI };

/**
 * The solids that a closed surface bounds, whatever the winding of its faces. Each face is taken in both windings,
 * and at each edge joined to the next face round the space behind it. That closes a boundary round every space,
 * and those of positive volume are the solids. So bodies that share an edge or a face come apart.
 */
export function findSolids(surface: Surface): Solid[] {
  const { points } = surface, count = surface.faces.length;
  const faces = surface.faces.concat(surface.faces.map(([a, b, c]) => [a, c, b]));
  /** The same side of the same face, in its other winding. */
  const reversed = (side: number): number => 3 * (count + faceOf(side)) + 2 - side % 3;
  const across = new Int32Array(3 * faces.length),
    edges = sidesByEdge(surface),
    sheets = sheetsOf(count, edges);
  for (const sides of edges.flatMap((sides) => splitBySheet(sides, sheets))) {
    const [start] = endsOf(faces, sides[0]);
    const runs = (side: number): number[] =>
      endsOf(faces, side)[0] === start ? [side, reversed(side)] : [reversed(side), side];
    const round = (sides.length > 2 ? sortRound(surface, sides, sheets) : sides).map(runs);
    round.forEach(([forward], at) => {
      const [, back] = round.at(at - 1)!;
      across[forward] = back, across[back] = forward;
    });
  }

  const pieces = connected(faces.length, (face) => [0, 1, 2].map((k) => faceOf(across[3 * face + k])));
  const solids = pieces.flatMap((piece) => {
    const own = piece.map((face) => faces[face]), place = new Map(piece.map((face, at) => [face, at]));
    const area = own.reduce((sum, face) => sum + norm(areaVector(face.map((index) => points[index]))), 0);
    if (!(volumeOf({ points, faces: own }) > 1e-7 * area ** 1.5)) return [];
    const sides = piece.flatMap((face) => [0, 1, 2].map((k) => across[3 * face + k]));
    return [{
      points,
      faces: own,
      across: sides.map((side) => 3 * place.get(faceOf(side))! + side % 3),
      piece,
    }];
  });
  const bounding = new Set(solids.flatMap(({ piece }) => piece.map((face) => face % count)));
  if (bounding.size < count || count === 0) throw new InputError("the mesh has faces that enclose no volume");
  return solids;
}

function connected(count: number, neighbours: (item: number) => number[]): number[][] {
  const seen = new Uint8Array(count), pieces: number[][] = [];
  for (let first = 0; first < count; first++) {
    if (seen[first]++) continue;
    const piece = [first];
    for (const item of piece) {
      for (const next of neighbours(item)) if (!seen[next]) seen[next] = 1, piece.push(next);
    }
    pieces.push(piece);
  }
  return pieces;
}

/** For each face, a number from 0 to 1 that it shares with those it reaches over edges of two faces. */
function sheetsOf(count: number, edges: number[][]): Float64Array {
  const neighbours = Array.from({ length: count }, (): number[] => []), sheets = new Float64Array(count);
  for (const [a, b, third] of edges) {
    if (third === undefined) neighbours[faceOf(a)].push(faceOf(b)), neighbours[faceOf(b)].push(faceOf(a));
  }
  connected(count, (face) => neighbours[face])
    .forEach((piece, index, { length }) => piece.forEach((face) => sheets[face] = index / length));
  return sheets;
}

/** Sheets that each pass through an edge once are bodies of their own, which may overlap there. */
function splitBySheet(sides: number[], sheets: Float64Array): number[][] {
  if (sides.length < 4) return [sides];
  const groups = [...Map.groupBy(sides, (side) => sheets[faceOf(side)]).values()];
  return groups.every(({ length }) => length === 2) ? groups : [sides];
}

/**
 * Anticlockwise about the edge as its first side runs. Sheets that lie on each other are stacked by their number
 * along one fixed direction, so that they have the same order at each of their edges.
 */
function sortRound({ points, faces }: Surface, sides: number[], sheets: Float64Array): number[] {
  const [from, to] = endsOf(faces, sides[0]).map((index) => points[index]);
  const axis = scale(subtract(to, from), 1 / norm(subtract(to, from)));
  const v = cross(axis, ASKEW), u = cross(v, axis);
  return sides.map((side) => {
    const wing = subtract(points[faces[faceOf(side)][(side + 2) % 3]], from);
    const lift = 1e-3 * sheets[faceOf(side)] * Math.sign(dot(cross(axis, wing), ASKEW));
    return { side, angle: Math.atan2(dot(wing, v), dot(wing, u)) + lift };
  }).sort((a, b) => a.angle - b.angle).map(({ side }) => side);
}
