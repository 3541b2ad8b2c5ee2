import { constants, deflateRawSync, inflateRawSync } from "node:zlib";
import type { Path } from "../../planner/model/problem.ts";

// Three little-endian u32 (waypoints, robots, numbers a pose), then the deflated f64 coordinates.
const HEADER_BYTES = 12;

/** Packs a path without loss. Each waypoint is XORed with the one before, so a robot at rest costs nothing. */
export function encodePath(path: Path): Uint8Array<ArrayBuffer> {
  const shape = [path.length, path[0].length, path[0][0].length];
  const numbers = new Float64Array(shape[0] * shape[1] * shape[2]);
  let at = 0;
  for (const waypoint of path) for (const pose of waypoint) for (const value of pose) numbers[at++] = value;
  const words = new Uint32Array(numbers.buffer);
  const stride = 2 * shape[1] * shape[2];
  for (let i = words.length - 1; i >= stride; i--) words[i] ^= words[i - stride];
  const body = deflateRawSync(new Uint8Array(words.buffer), { level: 1 });
  const bytes = new Uint8Array(HEADER_BYTES + body.length);
  bytes.set(new Uint8Array(Uint32Array.from(shape).buffer));
  bytes.set(body, HEADER_BYTES);
  return bytes;
}

/** Throws unless the bytes are a whole path. */
export function decodePath(bytes: Uint8Array): Path {
  const { shape: [waypoints, robots, poseSize], body } = inflatePath(bytes);
  const words = new Uint32Array(new Uint8Array(body).buffer);
  const stride = 2 * robots * poseSize;
  for (let i = stride; i < words.length; i++) words[i] ^= words[i - stride];
  const numbers = new Float64Array(words.buffer);
  let at = 0;
  const nextPose = (): number[] => Array.from(numbers.subarray(at, at += poseSize));
  return Array.from({ length: waypoints }, () => Array.from({ length: robots }, nextPose));
}

/** True if {@link decodePath} would succeed, at a fraction of its cost. */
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
  const shape = [0, 4, 8].map((offset) => header.getUint32(offset, true));
  const size = 8 * shape[0] * shape[1] * shape[2];
  // Zlib's default buffer is several times a short path, and lingers until a full collection.
  const chunkSize = Math.min(Math.max(size + 1, constants.Z_MIN_CHUNK), constants.Z_DEFAULT_CHUNK);
  const body = inflateRawSync(bytes.subarray(HEADER_BYTES), { maxOutputLength: size, chunkSize });
  if (body.length !== size) throw new Error("the path is cut short");
  return { shape, body };
}
