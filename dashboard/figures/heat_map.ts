import {
  type Contender,
  fastest,
  formatNumber,
  type Group,
  settingValue,
} from "../../experiments/statistics/mod.ts";
import type { Figure, Mark } from "../browser/page_types.ts";
import type { LookOf } from "../looks.ts";
import { about, finishFigure, NO_RUNS } from "./figure.ts";
import { successNote, type TimeMeasure } from "./time_measure.ts";

/** The darkest shade is at least this many times the lightest, so that noise does not look like a trend. */
const LEAST_CONTRAST = 3;

/** A contender with the stage that it is from: a tuned campaign's map draws on several. */
export interface Staged {
  group: Group;
  contender: Contender;
}

/** One algorithm's time over delta and p_r. Undefined unless both vary. */
export function heatMap(entries: Staged[], lookOf: LookOf, measure: TimeMeasure): Figure | undefined {
  const placed = entries.flatMap((entry) => {
    const [delta, pr] = (["delta", "moveProbability"] as const).map((name) =>
      settingValue(entry.contender.cell, name)
    );
    return typeof delta === "number" && typeof pr === "number" ? [{ ...entry, delta, pr }] : [];
  });
  const [deltas, prs] = (["delta", "pr"] as const).map((key) =>
    [...new Set(placed.map((entry) => entry[key]))].sort((a, b) => a - b)
  );
  if (deltas.length < 2 || prs.length < 2) return undefined;

  const squares = [...Map.groupBy(placed, ({ delta, pr }) => `${delta} ${pr}`).values()];
  const tiles = squares.flatMap((rivals) => {
    const best = fastest(rivals.map(({ contender }) => contender));
    const entry = rivals.find(({ contender }) => contender === best);
    return entry ? [{ ...entry, time: measure.mark(entry.contender) }] : [];
  });
  const logs = tiles.flatMap(({ time }) =>
    time && !time.hollow && time.seconds > 0 ? [Math.log(time.seconds)] : []
  );
  const low = Math.min(...logs);
  const span = Math.max(Math.max(...logs) - low, Math.log(LEAST_CONTRAST));
  // Leading zeros would not fit in a square.
  const [unit, perSecond] = low < Math.log(0.1) ? ["(ms)", 1000] : ["(s)", 1];
  const marks = tiles.map(({ group, contender, delta, pr, time }): Mark => {
    const known = time && !time.hollow;
    const text = formatNumber(known ? time.seconds * perSecond : time && Infinity);
    return {
      x: deltas.indexOf(delta),
      y: prs.indexOf(pr),
      shade: known ? Math.max(0, (Math.log(time.seconds) - low) / span || 0) : undefined,
      note: [text, successNote(contender)].filter(Boolean).join("\n"),
      ...about(group, contender),
    };
  });
  const [{ group, contender: { algorithm, cell } }] = placed;
  const draft = {
    id: `heat-${algorithm}`,
    title: `${algorithm}: δ by pᵣ`,
    caption:
      `${
        measure.axis.replace("(s)", unit)
      }, from yellow (fastest) to purple on a log scale; grey where too few runs found a path. ` +
      "Percentages are success rates below 100%." +
      (squares.length < placed.length ? " Each square shows its fastest contender." : ""),
    shape: "tiles",
    x: { title: "Steering range δ", scale: "linear", categories: deltas.map(String) },
    y: { title: "Moving probability pᵣ", scale: "linear", categories: prs.map(String) },
    series: [{ label: algorithm, look: lookOf(cell), marks }],
    empty: NO_RUNS,
  } satisfies Partial<Figure>;
  const rows = tiles.map((
    { contender, delta, pr },
  ) => [contender.label, delta, pr, ...measure.row(contender)]);
  return finishFigure(
    group.modelLabel,
    draft,
    ["contender", "delta", "moveProbability", ...measure.columns],
    rows,
  );
}
