import type { Scene } from "../../../bodies/rigid/scene.ts";
import type { Random } from "../../../sampling/random.ts";
import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import type { Work } from "../../../timing/work.ts";
import { drawRoadmap, type Layout } from "./draw.ts";
import type { SizeClass } from "./size_classes.ts";
import type { Agent } from "./agent.ts";

export type { Layout };

/** Each robot has a number for every vertex, and a site may have four vertices. */
const BYTES_A_SITE = { shared: 2000, eachRobot: 32 };

/** How many sites a roadmap may have: enough for the crowd, times `scale`, within the memory allowed. */
export function siteAllowance(
  { start: { length: robots }, space }: Scene,
  mebibytes: number,
  scale: number = 1,
): number {
  // Robots in a volume have more ways past each other, and each site has more neighbours to pay for.
  const usual = Math.min(Math.max(400 * robots, 6000), 50_000) / (space === "se3" ? 5 : 1);
  const wanted = scale * Math.max(usual, 8 * robots);
  return Math.max(
    Math.min(wanted, mebibytes * 2 ** 20 / (BYTES_A_SITE.shared + BYTES_A_SITE.eachRobot * robots)),
    16,
  );
}

/** Draws a roadmap for each size class, and returns every robot's place on its own. */
export function* drawRoadmaps(
  bodies: Bodies,
  classes: SizeClass[],
  layout: Layout,
  random: Random,
): Work<Agent[]> {
  const agents: Agent[] = [];
  for (const sizeClass of classes) {
    for (const agent of yield* drawRoadmap(bodies, sizeClass, layout, random)) agents.push(agent);
  }
  return agents.sort((a, b) => a.robot - b.robot);
}
