import { constants, deflateRawSync, inflateRawSync } from "node:zlib";
import type { Path } from "../../planner/model/problem.ts";

// Three little-endian u32 (waypoints, robots, numbers a pose), then the deflated f64 coordinates. Where the
// third has TIMED added, a time for each waypoint follows the coordinates.
const HEADER_BYTES = 12;
const TIMED = 2 ** 16;

export interface Motion {
  path: Path;
  /** Absent where they are the earliest that the path allows. */
  times?: number[];
}

/** Packs a path without loss. Each waypoint is XORed with the one before, so a robot at rest costs nothing. */
export function encodePath(path: Path, times?: number[]): Uint8Array<ArrayBuffer> {
  const [waypoints, robots, poseSize] = [path.length, path[0].length, path[0][0].length];
  const numbers = new Float64Array(waypoints * (robots * poseSize + (times ? 1 : 0)));
  let at = 0;
  for (const waypoint of path) for (const pose of waypoint) for (const value of pose) numbers[at++] = value;
  if (times) numbers.set(times, at);
  const words = new Uint32Array(numbers.buffer);
  const stride = 2 * robots * poseSize;
  for (let i = waypoints * stride - 1; i >= stride; i--) words[i] ^= words[i - stride];
  const body = deflateRawSync(new Uint8Array(words.buffer), { level: 1 });
  const bytes = new Uint8Array(HEADER_BYTES + body.length);
  bytes.set(new Uint8Array(Uint32Array.of(waypoints, robots, poseSize + (times ? TIMED : 0)).buffer));
  bytes.set(body, HEADER_BYTES);
  return bytes;
}

/** Throws unless the bytes are a whole path. */
export function decodeMotion(bytes: Uint8Array): Motion {
  const { shape: [waypoints, robots, poseSize], body } = inflatePath(bytes);
  const words = new Uint32Array(new Uint8Array(body).buffer);
  const stride = 2 * robots * poseSize;
  for (let i = stride; i < waypoints * stride; i++) words[i] ^= words[i - stride];
  const numbers = new Float64Array(words.buffer);
  let at = 0;
  const nextPose = (): number[] => Array.from(numbers.subarray(at, at += poseSize));
  const path = Array.from({ length: waypoints }, () => Array.from({ length: robots }, nextPose));
  return at < numbers.length ? { path, times: Array.from(numbers.subarray(at)) } : { path };
}

export function decodePath(bytes: Uint8Array): Path {
  return decodeMotion(bytes).path;
}

/** True if {@link decodeMotion} would succeed, at a fraction of its cost. */
export function isWholePath(bytes: Uint8Array): boolean {
  try {
    inflatePath(bytes);
    return true;
  } catch {
    return false;
  }
}

function inflatePath(bytes: Uint8Array): { shape: number[]; body: Uint8Array } {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [waypoints, robots, third] = [0, 4, 8].map((offset) => header.getUint32(offset, true));
  const timed = third >= TIMED ? 1 : 0, poseSize = third - timed * TIMED;
  const size = 8 * waypoints * (robots * poseSize + timed);
  // Zlib's default buffer is several times a short path, and lingers until a full collection.
  const chunkSize = Math.min(Math.max(size + 1, constants.Z_MIN_CHUNK), constants.Z_DEFAULT_CHUNK);
  const body = inflateRawSync(bytes.subarray(HEADER_BYTES), { maxOutputLength: size, chunkSize });
  if (body.length !== size) throw new Error("the path is cut short");
  return { shape: [waypoints, robots, poseSize], body };
}
