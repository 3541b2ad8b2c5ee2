import { z } from "../libraries/zod.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Path, Pose, Problem } from "../planner/model/problem.ts";
import type { SavedTree } from "../planner/model/result.ts";
import { checkSchema, number } from "../files/document.ts";
import { labelErrors } from "../files/file_error.ts";
import { parseJson } from "../files/json.ts";
import { readText } from "../files/text.ts";
import { parsePathFile } from "./omplapp/path_file.ts";
import { checkPose } from "./pose.ts";
import { formatVersion, pose } from "./schema.ts";

const waypoints = z.array(z.array(pose));

const tree = z.object({
  root: z.enum(["start", "goal"]),
  parents: z.array(number.pipe(z.number().int().min(-1))),
  nodes: waypoints,
  coordinates: z.array(z.array(number)).optional(),
}).refine(
  ({ parents, nodes, coordinates = nodes }) =>
    parents.length === nodes.length && coordinates.length === nodes.length &&
    parents.every((parent) => parent < nodes.length),
  "parents and coordinates must have an entry for each node, and each parent must be a node",
);

/** Only the motion is read, so another program's result needs no more than a `path`. */
const resultSchema = z.object({
  format: formatVersion.optional(),
  path: waypoints,
  trees: z.array(tree).optional(),
});

/** The motion in a result of `plan` or in an OMPL .path file. The path of an unsolved result is empty. */
export async function readResultFile(
  file: string,
  problem: Problem,
): Promise<{ path: Path; trees?: SavedTree[] }> {
  const text = await readText(file);
  const isJson = /\.jsonc?$/i.test(file) || /^\s*[{[/]/.test(text);
  if (!isJson) return { path: await labelErrors(file, () => parsePathFile(text, problem)) };
  const { path, trees } = checkSchema(resultSchema, parseJson(text, file), file);
  return {
    path: checkWaypoints(path, `${file}: path`, problem),
    ...(trees && {
      trees: trees.map((tree, index) => ({
        ...tree,
        nodes: checkWaypoints(tree.nodes, `${file}: trees[${index}].nodes`, problem),
      })),
    }),
  };
}

function checkWaypoints(list: Pose[][], label: string, { name, space, robots }: Problem): Path {
  return list.map((poses, index) => {
    if (poses.length !== robots.length) {
      throw new InputError(
        `${label}[${index}]: expected a pose for each robot of ${name}, ${robots.length} in all, got ${poses.length}`,
      );
    }
    return poses.map((pose, robot) => checkPose(pose, `${label}[${index}][${robot}]`, space));
  });
}
