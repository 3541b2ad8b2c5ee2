import type { Problem } from "./problem.ts";

/** Such as `robot 3` or `robot 3 ("piano")`. Bodies, waypoints and edges are counted from 0. */
export function nameBody(kind: "robot" | "obstacle", index: number, name: string | undefined): string {
  return name ? `${kind} ${index} (${JSON.stringify(name)})` : `${kind} ${index}`;
}

/** Names a body by its number among all, robots first. */
export function nameBodyAt({ robots, obstacles }: Problem, body: number): string {
  const isRobot = body < robots.length, index = isRobot ? body : body - robots.length;
  return nameBody(isRobot ? "robot" : "obstacle", index, (isRobot ? robots : obstacles)[index].name);
}

/** Such as `robot 0 and obstacle 2 ("table")`. */
export function nameBodies(problem: Problem, bodies: number[]): string {
  return bodies.map((body) => nameBodyAt(problem, body)).join(" and ");
}

export function figure(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}
