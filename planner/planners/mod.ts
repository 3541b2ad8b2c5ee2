import { InputError } from "../model/input_error.ts";
import { crowd } from "./crowd/mod.ts";
import type { Algorithm, Planner } from "./planner.ts";
import { slide } from "./slide/mod.ts";
import { hara, harf, harg, harl, rrt } from "./trees/mod.ts";

/** Every planner that has a name. Flags, campaigns, tuning and the dashboard follow from this list. */
export const PLANNERS: readonly Planner[] = [rrt, harg, harl, harf, hara, slide, crowd];

const SPELLING = /^([a-z]+)(?:-(star|quick|s|q))?(-c|(?<=-[sq])c)?$/;

/** Reads our spelling (`harf-quick-c`) or the paper's (`HARF-QC`). */
export function parseAlgorithm(name: string): Algorithm {
  const [, stem, rewiring, connect] = SPELLING.exec(name.trim().toLowerCase()) ?? [];
  const planner = PLANNERS.find((each) => each.name === stem);
  if (planner && (planner.hasVariants || !rewiring && !connect)) {
    return {
      planner,
      rewiring: !rewiring ? "none" : rewiring[0] === "s" ? "star" : "quick",
      connect: Boolean(connect),
    };
  }
  const names = (hasVariants: boolean): string =>
    PLANNERS.filter((each) => !each.hasVariants !== hasVariants).map((each) => each.name).join(", ");
  throw new InputError(
    `algorithm: unknown name ${JSON.stringify(name)}; use auto, ${names(false)}, or one of ${names(true)}, ` +
      "then optionally -star or -quick, then optionally -c",
  );
}
