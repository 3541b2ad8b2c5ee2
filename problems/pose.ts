import { InputError } from "../planner/model/input_error.ts";
import type { Pose, SpaceName } from "../planner/model/problem.ts";

export const POSE_FIELDS: Record<SpaceName, string[]> = {
  r2: ["x", "y"],
  se2: ["x", "y", "angle"],
  se3: ["x", "y", "z", "qx", "qy", "qz", "qw"],
};

/** Wide enough for a quaternion typed to one decimal, such as (0, 0, 0.7, 0.7). */
const ROUGHLY_UNIT = 0.1;
/** Normalising leaves less than this, so a pose that is written and read again keeps every bit. */
const UNIT = 1e-14;

/** What is wrong with a pose, if anything. Without a space, it may take any of the three forms. */
function poseFault(pose: Pose, space?: SpaceName): string | undefined {
  const forms = space ? [POSE_FIELDS[space]] : Object.values(POSE_FIELDS);
  if (!forms.some((fields) => fields.length === pose.length)) {
    const expected = forms.map((fields) => `[${fields.join(", ")}]`).join(" or ");
    return `expected ${expected}${space ? ` in ${space}` : ""}, got ${pose.length} numbers`;
  }
  const norm = pose.length === 7 ? Math.hypot(...pose.slice(3)) : 1;
  if (Math.abs(norm - 1) <= ROUGHLY_UNIT) return undefined;
  return `the quaternion qx, qy, qz, qw has length ${
    Number(norm.toPrecision(4))
  }, not 1; no rotation is 0, 0, 0, 1`;
}

/** The pose with a unit quaternion, or an InputError that starts with `label`. */
export function checkPose(pose: Pose, label: string, space?: SpaceName): Pose {
  const fault = poseFault(pose, space);
  if (fault) throw new InputError(`${label}: ${fault}`);
  if (pose.length !== 7) return pose;
  const [, , , x, y, z, w] = pose;
  const norm = Math.sqrt(x * x + y * y + z * z + w * w);
  return Math.abs(norm - 1) < UNIT ? pose : pose.map((value, index) => index < 3 ? value : value / norm);
}
