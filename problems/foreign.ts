import { extname } from "node:path";
import { InputError } from "../planner/model/input_error.ts";

export const MESH_EXTENSIONS = [".3mf", ".dae", ".glb", ".gltf", ".obj", ".off", ".ply", ".stl"] as const;

const FROM_CAD = "which holds exact surfaces and no triangles; export each part from a CAD program such as " +
  "FreeCAD as STL, OBJ, 3MF or glTF, and name those as meshes in a problem file";
const FROM_LINKS = "which describes links and joints, and Harrier plans for rigid bodies; name the links' " +
  "collision meshes in a problem file, or convert the whole model in one pose to STL, OBJ or glTF";

/** Files that are brought in place of a problem or a mesh, by the end of the name and by how they start. */
const FOREIGN = [
  { name: /\.(step|stp|stpz|p21)$/i, start: /^\W*ISO-10303-21\s*;/i, is: `a STEP file, ${FROM_CAD}` },
  { name: /\.(iges|igs)$/i, start: /^.{72}S[ 0]{6}1\r?\n/, is: `an IGES file, ${FROM_CAD}` },
  { name: /\.(urdf|xacro)$/i, start: xmlRoot("robot"), is: `a URDF file, ${FROM_LINKS}` },
  { name: /\.(sdf|world)$/i, start: xmlRoot("sdf"), is: `an SDFormat file, ${FROM_LINKS}` },
  { name: /\.mjcf$/i, start: xmlRoot("mujoco"), is: `a MuJoCo file, ${FROM_LINKS}` },
  { start: /^version https:\/\/git-lfs/, is: "a Git LFS pointer; get the file itself with git lfs pull" },
];

/** Any declarations and comments, and then this element. */
function xmlRoot(tag: string): RegExp {
  return new RegExp(String.raw`^[^<\w{]*(?:(?:<!--(?:(?!-->)[^])*-->|<(?:\?|!D)[^>]*>)\s*)*<${tag}[\s>/]`);
}

/** Says what such a file is, and what to convert it to. Its content goes before its name. */
export function refuseForeignFile(path: string, bytes: Uint8Array): void {
  // Without its zeros, ASCII in UTF-16 reads as ASCII.
  const head = String.fromCharCode(...bytes.subarray(0, 2 ** 14).filter((byte) => byte !== 0));
  const kind = FOREIGN.find(({ start }) => start.test(head)) ?? FOREIGN.find(({ name }) => name?.test(path));
  if (kind) throw new InputError(`${path}: this is ${kind.is}`);
}

/** A file that a problem is made from, given in place of the problem. */
export function refuseIngredient(path: string): void {
  const extension = extname(path).toLowerCase();
  if (MESH_EXTENSIONS.some((known) => known === extension)) {
    throw new InputError(`${path}: this is a mesh; name it in a problem file, as the shape {"mesh": ...}`);
  }
  if (extension === ".map" || extension === ".scen") {
    throw new InputError(
      `${path}: this is a MovingAI file; make a problem of it with generate mapf MAP SCEN`,
    );
  }
}
