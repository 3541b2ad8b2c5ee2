import { type CheckedFile, convert } from "../meshes/assimp.ts";
import { meanPoint, type Point, transformMesh } from "../meshes/geometry.ts";

/** Assimp's own JSON. It rounds to six digits, but only it shows the vertices as the import joined them. */
interface Scene {
  rootnode: SceneNode;
  meshes: { vertices: number[]; normals?: number[]; faces: number[][] }[];
}

interface SceneNode {
  /** Row by row. */
  transformation: number[];
  meshes?: number[];
  children?: SceneNode[];
}

/**
 * The point of its mesh that OMPL.app takes for a robot's origin: the mean of the vertices as Assimp lists
 * them. Those of lines count, and a position counts once for each normal that it has.
 */
export async function robotCenter(file: CheckedFile): Promise<Point> {
  const scene: Scene = JSON.parse(new TextDecoder().decode(await convert(file, "assjson")));
  function listed({ transformation, meshes = [], children = [] }: SceneNode): number[] {
    const own = meshes.map((index) => scene.meshes[index])
      .flatMap(({ vertices, normals, faces }) =>
        normals || faces[0].length < 3 ? vertices : splitByFace(vertices, faces)
      );
    const byColumn = transformation.map((_, at) => transformation[4 * (at % 4) + Math.floor(at / 4)]);
    return transformMesh({ vertices: own.concat(children.flatMap(listed)), triangles: [] }, byColumn)
      .vertices;
  }
  return meanPoint(listed(scene.rootnode));
}

/** OMPL.app has Assimp give face normals to a mesh that has none, which this build of it cannot be told to do. */
function splitByFace(vertices: number[], faces: number[][]): number[] {
  const listed = new Map<string, number[]>();
  for (const face of faces) {
    const corners = face.map((index) => vertices.slice(3 * index, 3 * index + 3));
    const [u, v] = [1, 2].map((end) => corners[end].map((value, axis) => value - corners[0][axis]));
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    const direction = normal.map((value) => Math.round(1e4 * value / Math.hypot(...normal)));
    for (const corner of corners) listed.set(`${corner} ${direction}`, corner);
  }
  return [...listed.values()].flat();
}
