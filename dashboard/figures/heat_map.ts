import {
  fastest,
  formatNumber,
  type Knob,
  knobName,
  knobsOf,
  knobValue,
  type Placed,
  timeUnitFor,
} from "../../experiments/statistics/mod.ts";
import { logTicks } from "../browser/charts/ticks.ts";
import type { ColourBar, Figure, Mark } from "../browser/page_types.ts";
import type { LookOf } from "../looks.ts";
import { knobSymbol } from "../wording.ts";
import { about, finishFigure, NO_RUNS } from "./figure.ts";
import { knobTitle } from "./setting_curve.ts";
import { successNote, type TimeMark, type TimeMeasure } from "./time_measure.ts";

/** The darkest shade is at least this many times the lightest, so that noise does not look like a trend. */
const LEAST_CONTRAST = 3;
const MOST_BAR_TICKS = 6;
/** These say how long a run goes on, and a race varies the first by itself. */
const NOT_MAPPED: Knob[] = ["timeLimit", "maxIterations", "memoryLimit", "shorten", "shortenAttempts"];

/** One planner's contenders over two of its knobs. A tuned campaign's are from several stages. */
interface Grid {
  knobs: Knob[];
  values: number[][];
  tiles: (Placed & { place: number[]; time?: TimeMark })[];
  /** Some square has several contenders, and shows the fastest. */
  crowded: boolean;
}

/** What all the maps of a page share, so that equal times look equal. */
interface Shading {
  perSecond: number;
  shadeOf(seconds: number): number;
  bar: ColourBar;
}

/** Over the first two numeric knobs that vary, such as delta and p_r. */
function gridOf(entries: Placed[], measure: TimeMeasure): Grid[] {
  const cells = entries.map(({ contender }) => contender.cell);
  const numbers = (knob: Knob): number[] =>
    [...new Set(cells.map((cell) => knobValue(cell, knob)))].filter((value) => typeof value === "number")
      .sort((a, b) => a - b);
  const knobs = knobsOf(cells).filter((knob) => !NOT_MAPPED.includes(knob) && numbers(knob).length > 1).slice(
    0,
    2,
  );
  if (knobs.length < 2) return [];
  const placed = entries.flatMap((entry) => {
    const place = knobs.map((knob) => knobValue(entry.contender.cell, knob));
    return place.every((value) => typeof value === "number") ? [{ ...entry, place }] : [];
  });
  const squares = [...Map.groupBy(placed, ({ place }) => place.join()).values()];
  const tiles = squares.flatMap((rivals) => {
    const best = fastest(rivals.map(({ contender }) => contender));
    const entry = rivals.find(({ contender }) => contender === best);
    return entry ? [{ ...entry, time: measure.mark(entry.contender) }] : [];
  });
  return tiles.length > 0
    ? [{ knobs, values: knobs.map(numbers), tiles, crowded: squares.length < placed.length }]
    : [];
}

function knownSeconds({ tiles }: Grid): number[] {
  return tiles.flatMap(({ time }) => time && !time.hollow ? [time.seconds] : []);
}

function shadingFor(grids: Grid[], measure: TimeMeasure): Shading {
  const times = grids.flatMap(knownSeconds).filter((seconds) => seconds > 0).sort((a, b) => a - b);
  const least = times[0] ?? 1;
  const most = Math.max(times.at(-1) ?? 1, LEAST_CONTRAST * least);
  const { name, perSecond } = timeUnitFor(times);
  const shadeOf = (seconds: number): number =>
    Math.max(0, Math.log(seconds / least) / Math.log(most / least));
  const ticks = logTicks(least * perSecond, most * perSecond, MOST_BAR_TICKS)
    .map((value) => ({ value, shade: shadeOf(value / perSecond) }));
  return { perSecond, shadeOf, bar: { title: measure.axis.replace("(s)", `(${name})`), ticks } };
}

function heatMap(grid: Grid, shading: Shading, lookOf: LookOf, measure: TimeMeasure): Figure {
  const { knobs, values, tiles, crowded } = grid;
  const least = Math.min(...knownSeconds(grid));
  const marks = tiles.map(({ group, contender, place, time }): Mark => {
    const known = time && !time.hollow;
    const text = formatNumber(known ? time.seconds * shading.perSecond : time && Infinity);
    return {
      x: values[0].indexOf(place[0]),
      y: values[1].indexOf(place[1]),
      shade: known ? shading.shadeOf(time.seconds) : undefined,
      bold: known && time.seconds === least,
      note: [text, successNote(contender)].filter(Boolean).join("\n"),
      ...about(group, contender),
    };
  });
  const [{ group, contender: { algorithm, cell } }] = tiles;
  const [x, y] = knobs.map((knob, index) => (
    { title: knobTitle(knob), scale: "linear" as const, categories: values[index].map(String) }
  ));
  const draft = {
    id: `heat-${algorithm}`,
    title: `${algorithm}: ${knobs.map(knobSymbol).join(" by ")}`,
    caption:
      "The maps of this page share one unit and one colour scale. Bold is this map's fastest, and grey " +
      "is where too few runs found a path. Percentages are success rates below 100%." +
      (crowded ? " Each square shows its fastest contender." : ""),
    shape: "tiles",
    x,
    y,
    colourBar: shading.bar,
    series: [{ label: algorithm, look: lookOf(cell), marks }],
    empty: NO_RUNS,
  } satisfies Partial<Figure>;
  const rows = tiles.map(({ contender, place }) => [contender.label, ...place, ...measure.row(contender)]);
  return finishFigure(
    group.modelLabel,
    draft,
    ["contender", ...knobs.map(knobName), ...measure.columns],
    rows,
  );
}

/** A map of time for each planner that has two numeric knobs which vary. */
export function heatMaps(entries: Placed[], lookOf: LookOf, measure: TimeMeasure): Figure[] {
  const planners = Map.groupBy(entries, ({ contender }) => contender.algorithm);
  const grids = [...planners.values()].flatMap((own) => gridOf(own, measure));
  const shading = shadingFor(grids, measure);
  return grids.map((grid) => heatMap(grid, shading, lookOf, measure));
}
