import { MissingModelError } from "../problems/load.ts";
import { ascending, formatNumber, quantile } from "../experiments/statistics/mod.ts";
import { InputError } from "../planner/model/input_error.ts";
import { startGoalDistance } from "../planner/model/length.ts";
import type { Settings } from "../planner/model/settings.ts";
import { describeContender, runSeeds, type Trial } from "./planner/runs.ts";
import { timeNearest } from "./planner/nearest.ts";
import { tableHeader, tableRow } from "./markdown.ts";

type Row = [model: string, settings: Partial<Settings>, seeds: number];

const HARA = { algorithm: "hara-c" };
const HARF_TIGHT = { algorithm: "harf-c", delta: 25, moveProbability: 0.25 };

/** The published planners run at the paper's tuned delta and p_r. */
const FIRST_PATHS: Row[] = [
  ["cradle-64", HARA, 51],
  ["cradle-256", HARA, 11],
  ["cradle-1024", HARA, 7],
  ["cradle-25-coarse", HARA, 51],
  ["cradle-25-tight", HARA, 21],
  ["generated tight cradles", HARA, 7],
  ["discs-doorway", HARA, 51],
  ["200 generated discs", HARA, 11],
  ["cradle-25-coarse", { algorithm: "harf-c", delta: 35 }, 51],
  ["cradle-25-tight", HARF_TIGHT, 11],
  ["cradle-64", { algorithm: "harf-c", delta: 45, moveProbability: 0.35, timeLimit: 30 }, 7],
];

const HARD_FOR_HARA: Row[] = [
  ["cubicles", { algorithm: "rrt-c" }, 21],
  ["cubicles", HARA, 21],
  ["offices", { algorithm: "rrt-c", timeLimit: 10 }, 7],
  ["offices", { ...HARA, timeLimit: 10 }, 7],
  ["discs-corridor", { algorithm: "harf-c", moveProbability: 0.25, timeLimit: 10 }, 7],
  ["discs-corridor", HARA, 21],
  ["drones", { algorithm: "rrt-c", moveProbability: 0.25 }, 11],
  ["drones", HARA, 11],
];

/** Small fleets among obstacles. */
const EASY_CROWDS: Row[] = ["discs-small", "discs-doorway", "discs-corridor", "drones"].flatMap((
  model,
): Row[] => [
  [model, { algorithm: "crowd" }, 11],
  [model, HARA, 11],
]);

const SHORTENED: Row[] = [
  ["cradle-9", { algorithm: "harf-c", delta: 15, shorten: 5 }, 5],
  ["cradle-25-coarse", { algorithm: "harf-c", delta: 35, shorten: 5 }, 5],
  ["cradle-25-tight", { ...HARF_TIGHT, shorten: 5 }, 5],
  ["cradle-25-coarse", { ...HARA, shorten: 2 }, 5],
  ["cradle-25-tight", { ...HARA, shorten: 2 }, 5],
  ["cradle-64", { ...HARA, shorten: 2 }, 5],
  ["cradle-1024", { ...HARA, shorten: 2 }, 3],
];

/** Unsolved runs count as infinite. */
function median(trials: Trial[], read: (trial: Trial) => number | null): number {
  return quantile(ascending(trials.map((trial) => read(trial) ?? Infinity)), 0.5);
}

async function printTable(rows: Row[]): Promise<void> {
  console.log(
    tableHeader(["model", "planner"], [
      "solved",
      "first path, ms",
      "raw length",
      "shortening, s",
      "length",
    ]),
  );
  for (const [model, settings, seeds] of rows) {
    try {
      const trials = await runSeeds(model, settings, seeds);
      const ratio = (key: "rawLength" | "length"): string =>
        formatNumber(
          median(trials, ({ problem, result }) => (result[key] ?? Infinity) / startGoalDistance(problem)),
        );
      const cells = [
        model,
        describeContender(settings),
        `${trials.filter(({ result }) => result.solved).length}/${seeds}`,
        formatNumber(1000 * median(trials, ({ result }) => result.firstPathSeconds)),
        ratio("rawLength"),
        settings.shorten ?? 0,
        ratio("length"),
      ];
      console.log(tableRow(cells));
    } catch (error) {
      if (!(error instanceof MissingModelError)) throw error;
      console.error(`Left out: ${error.message}`);
    }
  }
}

const PARTS: Record<string, () => void | Promise<void>> = {
  first: () => printTable(FIRST_PATHS),
  hard: () => printTable(HARD_FOR_HARA),
  easy: () => printTable(EASY_CROWDS),
  length: () => printTable(SHORTENED),
  nearest: timeNearest,
};

/** Medians on one thread, every path verified. Lengths are over the start-goal distance. */
export default async function measurePlanner(names: string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new InputError(`no part "${unknown}"; there are: ${Object.keys(PARTS).join(", ")}`);
  for (const name of names.length ? names : Object.keys(PARTS)) {
    console.log(`### ${name}\n`);
    await PARTS[name]();
    console.log();
  }
}
