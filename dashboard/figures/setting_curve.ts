import {
  type Contender,
  fastest,
  type Knob,
  knobName,
  type SettingCurve,
  settingCurves,
} from "../../experiments/statistics/mod.ts";
import type { Figure, Mark } from "../browser/page_types.ts";
import { knobSymbol, shortNumber, shownLabel } from "../wording.ts";
import { about, finishFigure, NO_RUNS, type Subject } from "./figure.ts";
import { successNote, type TimeMeasure } from "./time_measure.ts";

const MEANINGS: Partial<Record<Knob, string>> = {
  delta: "Steering range δ",
  moveProbability: "Moving probability pᵣ",
  kappa: "Direction bias κ",
};

export function knobTitle(knob: Knob): string {
  return MEANINGS[knob] ?? knobName(knob);
}

/** Of each algorithm's curves, the one through its fastest contender. */
function bestCurves(curves: SettingCurve[]): SettingCurve[] {
  return [...Map.groupBy(curves, ({ algorithm }) => algorithm).values()].map((own) => {
    const best = fastest(own.flatMap(({ points }) => points.map(({ contender }) => contender)));
    return own.find(({ points }) => points.some(({ contender }) => contender === best)) ?? own[0];
  });
}

/** Undefined when no contenders differ in this setting alone. */
export function timeAgainstSetting(
  { group, lookOf }: Subject,
  contenders: Contender[],
  setting: Knob,
  { measure, everyCurve }: { measure: TimeMeasure; everyCurve: boolean },
): Figure | undefined {
  const all = settingCurves(contenders, setting);
  if (all.length === 0) return undefined;
  const curves = everyCurve ? all : bestCurves(all);
  const tried = [...new Set(curves.flatMap(({ points }) => points.map(({ x }) => x)))].sort((a, b) => a - b);
  const wide = tried.at(-1)! / tried.find((value) => value > 0)! >= 30;
  // Kappa runs from 0 over many decades, which neither a linear nor a log axis can show.
  const categories = wide && tried[0] <= 0 ? tried.map(shortNumber) : undefined;
  const series = curves.map(({ label, points }) => {
    const marks = points.flatMap(({ x, contender }): Mark[] => {
      const time = measure.mark(contender);
      if (!time) return [];
      const note = time.hollow ? undefined : successNote(contender);
      const place = categories ? tried.indexOf(x) : x;
      return [{
        x: place,
        y: time.seconds,
        yRange: time.range,
        hollow: time.hollow,
        note,
        ...about(group, contender),
      }];
    });
    const { cell } = points[0].contender;
    return { label: shownLabel({ label, cell }), look: lookOf(cell), marks };
  });
  const draft = {
    id: `time-${setting}`,
    title: `Time against ${knobSymbol(setting)}`,
    caption: `${measure.caption} Lines are nudged apart sideways.` +
      (group.tuned
        ? " Tuning picks by the mean, with a penalty for failures, so not always the lowest mark."
        : "") +
      (curves.length < all.length ? " Other settings are held where each algorithm is fastest." : ""),
    shape: "lines",
    x: {
      title: knobTitle(setting),
      scale: wide && !categories ? "log" : "linear",
      ticks: tried,
      categories,
    },
    y: { title: measure.axis, scale: "log" },
    series,
    empty: NO_RUNS,
  } as const;
  const rows = curves.flatMap(({ label, points }) =>
    points.map(({ x, contender }) => [label, x, ...measure.row(contender)])
  );
  return finishFigure(group.modelLabel, draft, ["contender", knobName(setting), ...measure.columns], rows);
}
