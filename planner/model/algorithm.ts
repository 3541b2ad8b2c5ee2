import { InputError } from "./input_error.ts";

export const STEERING_RULES = ["rrt", "harg", "harl", "harf", "hara", "slide"] as const;
export type SteeringRule = typeof STEERING_RULES[number];
export type Rewiring = "none" | "star" | "quick";

/** The three independent choices that an algorithm's name spells out. */
export interface Algorithm {
  /** `crowd` grows no trees, and so has no variants. */
  steering: SteeringRule | "crowd";
  rewiring: Rewiring;
  connect: boolean;
}

const SPELLING = new RegExp(`^(${STEERING_RULES.join("|")})(?:-(star|quick|s|q))?(-c|(?<=-[sq])c)?$`);

/** Reads our spelling (`harf-quick-c`) or the paper's (`HARF-QC`). */
export function parseAlgorithm(name: string): Algorithm {
  const spelling = name.trim().toLowerCase(), match = SPELLING.exec(spelling);
  if (spelling === "crowd") return { steering: "crowd", rewiring: "none", connect: false };
  if (!match) {
    throw new InputError(
      `algorithm: unknown name ${JSON.stringify(name)}; use auto, crowd, or one of ${
        STEERING_RULES.join(", ")
      }, ` +
        `then optionally -star or -quick, then optionally -c`,
    );
  }
  const rewiring = match[2] === undefined ? "none" : match[2].startsWith("s") ? "star" : "quick";
  return { steering: match[1] as SteeringRule, rewiring, connect: match[3] !== undefined };
}

export function algorithmName({ steering, rewiring, connect }: Algorithm): string {
  return steering + (rewiring === "none" ? "" : `-${rewiring}`) + (connect ? "-c" : "");
}

/** What `auto` means where nothing is known of the bodies: admission for a fleet, RRT for one robot. */
export function autoInAnySpace(robots: number): string {
  return robots > 1 ? "hara-c" : "rrt-c";
}
