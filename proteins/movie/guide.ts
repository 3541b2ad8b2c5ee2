import type { Pose } from "../../planner/model/problem.ts";
import type { Points } from "../geometry/points.ts";
import { type Detour, type Limb, placeLimb } from "./limbs.ts";

export type Detours = Map<Limb, Detour>;

/** Where the atoms would be if nothing were in their way. */
export interface Guide {
  limbs: Limb[];
  /** Each domain's motion after a share of the movie. */
  motionsAt: (share: number) => Pose[];
}

export function placeGuide(out: Points, { limbs, motionsAt }: Guide, share: number, detours: Detours): void {
  const motions = motionsAt(share);
  for (const limb of limbs) placeLimb(out, limb, share, motions, detours.get(limb));
}
