import { InputError } from "../../planner/model/input_error.ts";
import type { Problem, Robot } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { labelErrorsSync } from "../../files/file_error.ts";
import { rowError } from "../../files/rows.ts";
import { defaultClearance } from "../clearance.ts";
import { tidyName } from "../complete.ts";
import { LIMITS } from "../limits.ts";
import type { GridMap } from "../maps/grid.ts";
import { type Agent, parseMovingAiMap, parseScenario } from "../maps/movingai.ts";
import { placeMap } from "../maps/place.ts";
import { checkBetween, checkSeed, checkWhole, type SourceFile } from "./options.ts";

export interface MapfOptions {
  /** By default all that the scenario has. */
  agents?: number;
  radius?: number;
  /** 1 takes the scenario's first agents, as the field's benchmarks do. Any other draws them at random. */
  seed?: number;
}

export const MAPF_DEFAULTS = { radius: 0.35, seed: 1 };

/** A disc this large still keeps its clearance from the sides of its cell. */
const MAX_RADIUS = 0.498;

/** A MovingAI map and scenario as discs that start and end at the centres of their cells. */
export function generateMapf(map: SourceFile, scenario: SourceFile, options: MapfOptions = {}): Problem {
  const { agents: count, radius, seed } = { ...MAPF_DEFAULTS, ...options };
  if (count !== undefined) checkWhole("agents", count, 1, LIMITS.robots);
  checkBetween("radius", radius, 0.001, MAX_RADIUS);
  checkSeed(seed);
  const grid = labelErrorsSync(map.name, () => parseMovingAiMap(map.text));
  const agents = labelErrorsSync(scenario.name, () => {
    const chosen = chooseAgents(parseScenario(scenario.text), count, seed);
    checkAgents(chosen, grid);
    return chosen;
  });
  const centre = (cell: number[]): number[] => cell.map((index) => index + 0.5);
  const robots = agents.map(({ start, goal }): Robot => ({
    shape: { disc: radius },
    start: centre(start),
    goal: centre(goal),
  }));
  const { bounds, obstacles } = placeMap(grid, {}, { space: "r2", robots, isWholeWorld: true });
  const stem = scenario.name.replace(/^.*[/\\]|\.[^./\\]*$/g, "");
  return {
    format: 1,
    name: tidyName(`${stem}-agents-${robots.length}${seed === 1 ? "" : `-seed-${seed}`}`),
    space: "r2",
    bounds,
    clearance: defaultClearance(bounds, robots),
    robots,
    obstacles,
  };
}

function chooseAgents(all: Agent[], wanted: number | undefined, seed: number): Agent[] {
  if (all.length === 0) throw new InputError("holds no agents");
  const count = wanted ?? all.length;
  if (count > all.length) throw new InputError(`holds only ${all.length} agents, not ${count}`);
  checkWhole("agents", count, 1, LIMITS.robots);
  if (seed !== 1) new Random(seed).shuffle(all);
  return all.slice(0, count).sort((a, b) => a.line - b.line);
}

function checkAgents(agents: Agent[], { columns, rows, blocked }: GridMap): void {
  const taken = { start: new Map<number, number>(), goal: new Map<number, number>() };
  for (const agent of agents) {
    const { line, mapSize } = agent;
    if (mapSize[0] !== columns || mapSize[1] !== rows) {
      throw rowError(line, `is for a map of ${mapSize.join(" x ")}, but the map is ${columns} x ${rows}`);
    }
    for (const end of ["start", "goal"] as const) {
      const [x, y] = agent[end], cell = y * columns + x, place = `the ${end} (${x}, ${y})`;
      if (x >= columns || y >= rows) throw rowError(line, `${place} lies off the map`);
      if (blocked[cell]) throw rowError(line, `${place} is a blocked cell; is this the scenario's map?`);
      if (taken[end].has(cell)) throw rowError(line, `${place} is also that of line ${taken[end].get(cell)}`);
      taken[end].set(cell, line);
    }
  }
}
