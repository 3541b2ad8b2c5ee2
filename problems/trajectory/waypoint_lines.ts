// A large fleet's result is nearly all path. The forgiving JSON reader and the schema would copy that several
// times over, so a path that is laid out as `plan` writes it, a waypoint a line, is read apart from the rest.
import { Buffer } from "node:buffer";
import type { Path, Pose } from "../../planner/model/problem.ts";
import { samePose } from "../../planner/model/trajectory.ts";
import { LIMITS } from "../limits.ts";

const LINE_FEED = 10;
const OPENING = '\n  "path": [\n', CLOSING = "\n  ]";

/** Stands for the path in the rest of the text. If it is not then the document's `path`, the wrong list was taken. */
export const LIFTED = "\0lifted";

function isPose(value: unknown): value is Pose {
  return Array.isArray(value) &&
    value.every((each) => typeof each === "number" && Math.abs(each) <= LIMITS.coordinate);
}

function parseWaypoint(line: string): Pose[] | undefined {
  try {
    const waypoint = JSON.parse(line);
    return Array.isArray(waypoint) && waypoint.every(isPose) ? waypoint : undefined;
  } catch {
    return undefined;
  }
}

/** The path, and the file with {@link LIFTED} in its place and its lines kept. Nothing if anything is unusual. */
export function liftPath(bytes: Uint8Array): { path: Path; rest: Uint8Array } | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), opening = file.indexOf(OPENING);
  if (opening < 0) return undefined;
  const path: Path = [];
  let end = opening + OPENING.length - 1;
  for (let more = true; more;) {
    const start = end + 1;
    if ((end = bytes.indexOf(LINE_FEED, start)) < 0) return undefined;
    const line = file.toString("latin1", start, end), before = path.at(-1) ?? [];
    more = line.endsWith(",");
    const waypoint = parseWaypoint(more ? line.slice(0, -1) : line);
    if (!waypoint) return undefined;
    // A robot that stands shares one pose between its waypoints.
    path.push(
      waypoint.map((pose, k) =>
        pose.length === before[k]?.length && samePose(pose, before[k]) ? before[k] : pose
      ),
    );
  }
  if (file.toString("latin1", end, end + CLOSING.length) !== CLOSING) return undefined;
  const stand = Buffer.from(`\n  "path": ${JSON.stringify(LIFTED)}${"\n".repeat(path.length + 1)}`);
  return {
    path,
    rest: Buffer.concat([file.subarray(0, opening), stand, file.subarray(end + CLOSING.length)]),
  };
}
