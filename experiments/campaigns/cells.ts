import { labelErrorsSync } from "../../files/file_error.ts";
import { parseAlgorithm } from "../../planner/planners/mod.ts";
import { type SettingName, SETTINGS } from "../../planner/model/settings.ts";
import { checkOmplProblem } from "../planners/ompl.ts";
import type { Cell, LoadedModel } from "../records.ts";
import { combinations } from "./axis.ts";
import type { Grid } from "./grids.ts";
import { makeCell, outsideSettings } from "./ids.ts";
import type { TriedModel } from "./models.ts";
import type { OwnPlanner } from "./planner_entries.ts";
import { reads } from "../../planner/planners/planner.ts";

/** Every combination of the axes, less those that differ only in what their planner ignores. */
export function expandGrid(grid: Grid, model: TriedModel): Cell[] {
  const { algorithms, axes } = grid, points = combinations(axes);
  const cells = algorithms.flatMap((planner) => {
    if (typeof planner !== "string") return ownCells(planner, points, model);
    return points.map((point) =>
      makeCell(model.info.hash, { ...point, algorithm: resolveAt(planner, model, grid, point) })
    );
  });
  return [...new Map(cells.map((cell) => [cell.id, cell])).values()];
}

/** What `auto` means depends on the settings that are given, and those to be tuned count as given. */
export function resolveAt(name: string, { auto }: TriedModel, { tuning }: Grid, point: object): string {
  if (name !== "auto") return name;
  const tuned = (tuning?.stages ?? []).map(([setting, values]) => [
    setting,
    values.find((value) => value !== SETTINGS[setting as SettingName].default),
  ]);
  return auto({ ...Object.fromEntries(tuned), ...point });
}

function ownCells(
  { name, identity, axes }: OwnPlanner,
  points: object[],
  { info, problem, recipe }: LoadedModel,
): Cell[] {
  if (identity.kind === "ompl") {
    const problems = recipe && "problems" in recipe ? recipe.problems : [problem];
    labelErrorsSync(`planners.${name} on ${info.name}`, () => problems.forEach(checkOmplProblem));
  }
  const choices = combinations(axes);
  return points.flatMap((point) =>
    choices.map((parameters) =>
      makeCell(info.hash, { ...point, algorithm: name }, { ...identity, parameters })
    )
  );
}

/** A notice for each setting that the grid gives or tunes, though none of its cells' planners reads it. */
export function idleSettings({ axes, tuning }: Grid, cells: Cell[]): string[] {
  const planners = new Map(cells.map(({ settings, outside }) => [settings.algorithm, outside]));
  const isRead = (name: SettingName): boolean =>
    planners.entries().some(([algorithm, outside]) =>
      outside
        ? outsideSettings(outside.kind).includes(name) ||
          name in outside.parameters && !axes.some(([axis]) => axis === name)
        : reads(parseAlgorithm(algorithm), name)
    );
  const given = [...axes, ...tuning?.stages ?? []].map(([name]) => name as SettingName);
  const idle = planners.size > 0 ? given.filter((name) => !isRead(name)) : [];
  const notices = idle.map((name) => `${name} has no effect on ${[...planners.keys()].join(", ")}.`);
  const own = [...planners].filter(([, outside]) => outside).map(([name]) => name);
  const shortens = cells.some(({ settings }) => settings.shorten || settings.shortenAttempts);
  if (shortens && own.length > 0) {
    notices.push(`The paths of ${own.join(", ")} are measured as given, unshortened.`);
  }
  return notices;
}
