import type { ModelInfo, ParameterValue } from "../records.ts";
import { currentResults } from "./across_models.ts";
import type { Group } from "./groups.ts";
import { isOneOfFiles } from "./pools.ts";

/** The models of a family that differ along one axis alone. */
export interface Scaling {
  family: string;
  axis: string;
  /** The values of the family's other axes. */
  held: [axis: string, value: ParameterValue][];
  /** Ascending, if the values are numbers. */
  points: { value: ParameterValue; group: Group }[];
}

/** A set of files has no axis of its own, and is laid out by its robots. */
function axesOf({ family, problem }: ModelInfo): Record<string, ParameterValue> {
  return Object.keys(family!.axes).length > 0 ? family!.axes : problem ? { robots: problem.robots } : {};
}

/**
 * Every line through every family. A family's first are along its axis of the most numbers. Among `groups`, a
 * pool stands for the files that have its number of robots.
 */
export function scalings(groups: readonly Group[]): Scaling[] {
  const members = currentResults(groups).filter(({ model }) => model.family);
  return [...Map.groupBy(members, ({ model }) => model.family!.name)].flatMap(([family, all]) => {
    const pooled = new Set(all.map(({ model }) => model.family!.axes.robots));
    const own = all.filter(({ model }) =>
      !(isOneOfFiles(model) && model.problem && pooled.has(model.problem.robots))
    );
    const numbers = (axis: string): number =>
      new Set(own.map(({ model }) => axesOf(model)[axis]).filter((value) => typeof value === "number")).size;
    const axes = [...new Set(own.flatMap(({ model }) => Object.keys(axesOf(model))))];
    return axes.sort((a, b) => numbers(b) - numbers(a)).flatMap((axis) => along(family, axis, own));
  });
}

function along(family: string, axis: string, members: Group[]): Scaling[] {
  const others = ({ model }: Group): Scaling["held"] =>
    Object.entries(axesOf(model)).filter(([name]) => name !== axis);
  const placed = members.filter(({ model }) => Object.hasOwn(axesOf(model), axis));
  return [...Map.groupBy(placed, (group) => JSON.stringify(others(group))).values()].flatMap((line) => {
    const points = line.map((group) => ({ value: axesOf(group.model)[axis], group }));
    if (points.every(({ value }) => value === points[0].value)) return [];
    if (isNumeric({ points })) points.sort((a, b) => Number(a.value) - Number(b.value));
    return [{ family, axis, held: others(line[0]), points }];
  });
}

export function isNumeric({ points }: Pick<Scaling, "points">): boolean {
  return points.every(({ value }) => typeof value === "number");
}

/** The family, and where its other axes are held. */
export function scalingName({ family, held }: Scaling): string {
  return [family, ...held.map((pair) => pair.join("="))].join(" ");
}
