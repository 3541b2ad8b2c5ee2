import { dirname } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import type { Box, Pose } from "../../planner/model/problem.ts";
import { labelErrors, quote } from "../../files/file_error.ts";
import { findFile } from "../../files/find.ts";
import { readNumber, rowError } from "../../files/rows.ts";
import { MIB, readText } from "../../files/text.ts";
import { LIMITS } from "../limits.ts";
import { boundingBox, centerOn } from "../meshes/geometry.ts";
import { readMesh } from "../meshes/read.ts";
import type { ProblemFile } from "../schema.ts";
import { robotCenter } from "./robot_center.ts";
import { readProblemSection, type Section } from "./section.ts";

export const MAX_CFG_BYTES = MIB;

const KEYS =
  /^(name|robot|world|clearance|(start|goal)\.([xyz]|theta|axis\.[xyz])|volume\.(min|max)\.[xyz])$/;
/** These tune OMPL's planners, and leave the problem as it is. */
const IGNORED_KEYS = /^(objective(\.threshold)?|sampler|threshold|control)$/;

/** An OMPL.app problem, with its meshes placed as OMPL.app places them. */
export async function readCfg(path: string, onFile?: (path: string) => void): Promise<ProblemFile> {
  const text = await readText(path, MAX_CFG_BYTES);
  return labelErrors(path, async () => {
    const section = readProblemSection(text);
    checkKeys(section);
    const spatial = [...section.keys()].some((key) => /^(start|goal)\.(z|axis)/.test(key));
    const axes = spatial ? ["x", "y", "z"] : ["x", "y"];
    const [start, goal] = ["start", "goal"].map((end) => readPose(section, end, axes));
    const volume = readVolume(section, axes);
    const clearance = section.has("clearance") ? readValue(section, "clearance") : undefined;
    if (clearance !== undefined && clearance <= 0) throw new InputError("clearance must be more than 0");

    function read(key: string): ReturnType<typeof readMesh> {
      const { value } = entry(section, key);
      return labelErrors(
        key,
        async () => readMesh(await findFile(value, dirname(path)), { toYUp: true, onFile }),
      );
    }
    const robot = await read("robot");
    const world = (await read("world")).mesh;
    const [x, y, z] = await labelErrors("robot", () => robotCenter(robot.parts));
    return {
      name: section.get("name")?.value || undefined,
      space: spatial ? "se3" : "se2",
      bounds: volume ?? boundsAround(world.vertices, [start, goal], axes.length),
      clearance,
      // A planar robot keeps the height at which it was drawn.
      robots: [{ shape: { mesh: centerOn(robot.mesh, [x, y, spatial ? z : 0]) }, start, goal }],
      obstacles: [{ mesh: world }],
    };
  });
}

function checkKeys(section: Section): void {
  const control = section.get("control");
  if (control?.value) {
    throw rowError(
      control.line,
      `control = ${control.value} needs dynamics, and Harrier plans geometric motions only`,
    );
  }
  for (const [key, { line }] of section) {
    if (!KEYS.test(key) && !IGNORED_KEYS.test(key)) {
      throw rowError(line, `unknown key ${quote(key)} in [problem]`);
    }
  }
}

function entry(section: Section, key: string): { value: string; line: number } {
  const found = section.get(key);
  if (!found?.value) throw new InputError(`${key} is missing from [problem]`);
  return found;
}

function readValue(section: Section, key: string): number {
  const { value, line } = entry(section, key);
  const number = readNumber(value, line);
  if (Math.abs(number) > LIMITS.coordinate) {
    throw rowError(line, `${key} is beyond the limit of ${LIMITS.coordinate}`);
  }
  return number;
}

function readPose(section: Section, end: string, axes: string[]): Pose {
  const position = axes.map((axis) => readValue(section, `${end}.${axis}`));
  const angle = readValue(section, `${end}.theta`);
  if (axes.length === 2) return [...position, angle];
  if (angle === 0) return [...position, 0, 0, 0, 1];
  const direction = axes.map((axis) => readValue(section, `${end}.axis.${axis}`));
  const length = Math.hypot(...direction);
  if (length === 0) throw new InputError(`${end}.axis is zero, so ${end}.theta turns about nothing`);
  return [
    ...position,
    ...direction.map((value) => value / length * Math.sin(angle / 2)),
    Math.cos(angle / 2),
  ];
}

function readVolume(section: Section, axes: string[]): Box | undefined {
  if (![...section.keys()].some((key) => key.startsWith("volume."))) return undefined;
  const [min, max] = ["min", "max"].map((side) =>
    axes.map((axis) => readValue(section, `volume.${side}.${axis}`))
  );
  const axis = axes.find((_, index) => min[index] > max[index]);
  if (axis) throw new InputError(`volume.min.${axis} is above volume.max.${axis}`);
  return { min, max };
}

/** Without a volume, the bounds hold the world and both ends. */
function boundsAround(vertices: number[], ends: Pose[], dimensions: number): Box {
  const { min, max } = boundingBox(vertices.concat(ends.flatMap((pose) => pose.slice(0, 3))));
  return { min: min.slice(0, dimensions), max: max.slice(0, dimensions) };
}
