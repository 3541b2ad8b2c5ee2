import { z } from "../libraries/zod.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Path, Pose, Problem } from "../planner/model/problem.ts";
import type { SavedTree, Straggler } from "../planner/model/result.ts";
import type { Arrivals } from "../planner/model/schedule.ts";
import type { Track } from "../planner/model/trajectory.ts";
import { checkSchema, number } from "../files/document.ts";
import { labelErrors } from "../files/file_error.ts";
import { parseJson } from "../files/json.ts";
import { decodeText, readBytes } from "../files/text.ts";
import { parsePathFile } from "./omplapp/path_file.ts";
import { checkPose } from "./pose.ts";
import { formatVersion, pose } from "./schema.ts";
import { LIFTED, liftPath } from "./trajectory/waypoint_lines.ts";
import { parseTrajectories, trajectoryDelimiter } from "./trajectory/csv_reader.ts";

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

const straggler = z.object({ robot: z.number().int().min(0), pose, alone: z.boolean().optional() });

/** Only the motion is read, so another program's result needs no more than a `path`. */
const resultSchema = z.object({
  format: formatVersion.optional(),
  path: waypoints,
  times: z.array(number).nullish(),
  trees: z.array(tree).optional(),
  // Another program may mean something else by these keys, and the motion does not depend on them.
  makespan: number.optional().catch(undefined),
  flowtime: number.optional().catch(undefined),
  stragglers: z.array(straggler).optional().catch(undefined),
});

type Fields = z.infer<typeof resultSchema>;

/** What a file says of a motion. Keys that it lacks are absent. */
export interface SavedMotion extends Partial<Arrivals> {
  /** Empty for an unsolved result, and for trajectories. */
  path: Path;
  times?: number[];
  /** From a CSV file, in place of a path: a track for each robot. */
  trajectories?: Track[];
  trees?: SavedTree[];
  stragglers?: Straggler[];
}

/** The motion in a result of `plan`, in a CSV file of trajectories, or in an OMPL .path file. */
export async function readResultFile(file: string, problem: Problem): Promise<SavedMotion> {
  const bytes = await readBytes(file), laidOut = readLaidOut(bytes, file);
  if (laidOut) return checkResult(laidOut, file, problem);
  const text = decodeText(bytes, file);
  if (/\.jsonc?$/i.test(file) || /^\s*[{[/]/.test(text)) {
    return checkResult(checkSchema(resultSchema, parseJson(text, file), file), file, problem);
  }
  return await labelErrors(
    file,
    () =>
      /\.[ct]sv$/i.test(file) || trajectoryDelimiter(text)
        ? { path: [], trajectories: parseTrajectories(text, problem) }
        : { path: parsePathFile(text, problem) },
  );
}

function readLaidOut(bytes: Uint8Array, file: string): Fields | undefined {
  const lifted = liftPath(bytes), rest = lifted && Object(parseJson(decodeText(lifted.rest, file), file));
  if (rest?.path !== LIFTED) return undefined;
  return { ...checkSchema(resultSchema, { ...rest, path: [] }, file), path: lifted!.path };
}

function checkResult(fields: Fields, file: string, problem: Problem): SavedMotion {
  const { path, times, makespan, flowtime, trees, stragglers } = fields;
  return {
    path: checkWaypoints(path, `${file}: path`, problem),
    ...(times && { times }),
    ...(makespan !== undefined && { makespan }),
    ...(flowtime !== undefined && { flowtime }),
    ...(trees && {
      trees: trees.map((tree, index) => ({
        ...tree,
        nodes: checkWaypoints(tree.nodes, `${file}: trees[${index}].nodes`, problem),
      })),
    }),
    ...(stragglers && {
      stragglers: stragglers.map((left, index) =>
        checkStraggler(left, `${file}: stragglers[${index}]`, problem)
      ),
    }),
  };
}

function checkStraggler(left: Straggler, label: string, { name, space, robots }: Problem): Straggler {
  if (left.robot >= robots.length) throw new InputError(`${label}: ${name} has no robot ${left.robot}`);
  return { ...left, pose: checkPose(left.pose, `${label}.pose`, space) };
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
