import earcut from "../../libraries/earcut.ts";

/**
 * Cuts a face into faces that Assimp takes as they are meant. It splits any quadrilateral rightly, but may fill
 * in the notch of a larger concave face, which would wall up a doorway.
 */
export function splitFace<Corner>(corners: Corner[], pointOf: (corner: Corner) => number[]): Corner[][] {
  if (corners.length <= 4) return [corners];
  const points = corners.map(pointOf);
  // The face is flattened along the axis on which it casts the largest shadow.
  const shadows = [[1, 2], [2, 0], [0, 1]].map(([u, v]) => {
    const flat = points.map((point) => [point[u] - points[0][u], point[v] - points[0][v]]);
    const area = flat.reduce((sum, [x, y], at) => sum + x * flat.at(at - 1)![1] - y * flat.at(at - 1)![0], 0);
    return { flat, area: Math.abs(area) };
  });
  const { flat, area } = shadows.sort((a, b) => b.area - a.area)[0];
  if (!(area > 0)) return corners.slice(2).map((last, at) => [corners[0], corners[at + 1], last]);
  const indices: number[] = earcut(flat.flat());
  return Array.from(
    { length: indices.length / 3 },
    (_, at) => indices.slice(3 * at, 3 * at + 3).map((index) => corners[index]),
  );
}

export function countTriangles(faces: unknown[][]): number {
  return faces.reduce((sum, { length }) => sum + Math.max(0, length - 2), 0);
}
