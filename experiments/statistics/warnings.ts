import { publishedFor } from "../published.ts";
import { currentResults } from "./across_models.ts";
import { formatCount, listSome } from "./format.ts";
import type { Contender, Group, Placed } from "./groups.ts";
import { hasRevision } from "./sample_warnings.ts";

/** A reason to distrust some figures. Every table, page and export takes its warnings from here. */
export interface Warning {
  /** A phrase to follow the names of those that it is `about`; a sentence if it is about the whole table. */
  text: string;
  about?: Placed[];
}

const MOST_SENTENCES = 5;

const REFINED =
  "the published lengths, steering rates and nodes for these settings are of runs refined until " +
  "the limit and then shortened, so they do not compare with these";

/** The phrases about one contender. */
export type Phrases = (entry: Placed) => string[];

export const ownWarnings: Phrases = ({ contender }) => contender.sample.summary.warnings;

/** For a model's own table of costs, which a reader may hold against the paper's. */
export const withPublished: Phrases = ({ group, contender: { cell, sample: { summary } } }) => {
  const { until, shorten, shortenAttempts } = cell.settings;
  const refined = until === "limit" && Boolean(shorten || shortenAttempts);
  const misleads = summary.solved > 0 && !refined && publishedFor(group.model, cell);
  return misleads ? [...summary.warnings, REFINED] : summary.warnings;
};

export function placedIn(group: Group, contenders: readonly Contender[] = group.contenders): Placed[] {
  return contenders.map((contender) => ({ group, contender }));
}

/** The warnings for a table or a chart that sets these contenders side by side. Those on the whole come first. */
export function warningsAbout(entries: readonly Placed[], phrasesOf = ownWarnings): Warning[] {
  const groups = [...new Set(entries.map(({ group }) => group))];
  const sentences = [...unfinished(groups), ...changedAuto(groups), ...unlikeOrigins(entries)];
  const phrases = entries.flatMap((entry) => phrasesOf(entry).map((text) => ({ text, entry })));
  return [
    ...sentences.map((text) => ({ text })),
    ...[...Map.groupBy(phrases, ({ text }) => text)]
      .map(([text, same]) => ({ text, about: same.map(({ entry }) => entry) })),
  ];
}

/** The warnings as sentences, few enough to be read. */
export function warningSentences(
  entries: readonly Placed[],
  nameOf = (contender: Contender): string => contender.label,
  phrasesOf = ownWarnings,
): string[] {
  const warnings = warningsAbout(entries, phrasesOf);
  const manyModels = entries.some(({ group }) => group.model !== entries[0].group.model);
  const name = ({ group, contender }: Placed): string =>
    nameOf(contender) + (manyModels ? ` on ${group.modelLabel}` : "");
  const names = (about: Placed[]): string =>
    about.length > 2 && about.length === entries.length
      ? "Every contender"
      : listSome(about.map(name), manyModels ? 2 : 4);
  // Counts of errors differ from one contender to the next, and must not crowd out the rest.
  const own = warnings.filter(({ about }) => about).sort((a, b) => b.about!.length - a.about!.length);
  const rest = own.splice(own.length > MOST_SENTENCES + 1 ? MOST_SENTENCES : own.length);
  return [
    ...warnings.filter(({ about }) => !about).map(({ text }) => text),
    ...own.map(({ text, about }) => `${names(about!)}: ${text}.`),
    ...rest.length > 0 ? [`${rest.length} more warnings are marked in the tables.`] : [],
  ];
}

/** The warnings on a whole campaign's present results, as sentences. */
export function campaignWarnings(groups: readonly Group[]): string[] {
  return warningSentences(currentResults(groups).flatMap((group) => placedIn(group)));
}

function unfinished([group]: Group[]): string[] {
  if (!group) return [];
  const { done, total, laterTasks } = group.progress;
  if (done >= total && laterTasks === 0) return [];
  const count = `${formatCount(done)} of ${formatCount(total)} tasks have a result`;
  const later = laterTasks > 0 ? ", and later stages will add more" : "";
  return [`The campaign is unfinished: ${count}${later}. Quick runs end first, so figures may flatter.`];
}

function changedAuto(groups: Group[]): string[] {
  const changed = groups.filter(({ model }) => model.auto?.meant.length);
  const byChange = Map.groupBy(changed, ({ model }) => JSON.stringify(model.auto));
  return [...byChange.values()].map((same) => {
    const { means, meant } = same[0].model.auto!;
    const models = listSome([...new Set(same.map(({ modelLabel }) => modelLabel))]);
    return `On ${models}, auto now means ${means}; in earlier stored runs it meant ${meant.join(", ")}.`;
  });
}

function unlikeOrigins(entries: readonly Placed[]): string[] {
  const contenders = entries.map(({ contender }) => contender);
  const ours = contenders.filter(({ cell }) => !cell.external && hasRevision(cell));
  const differ = (among: Contender[], key: "cpus" | "revisions", where: string): string[] => {
    const kinds = new Set(among.map(({ sample }) => sample.summary[key].join(" + ")).filter(Boolean));
    if (kinds.size < 2) return [];
    return [`These contenders ran ${where}, so their times may not compare: ${listSome([...kinds])}.`];
  };
  return [
    ...differ(contenders, "cpus", "on different CPUs"),
    ...differ(ours, "revisions", "at different planner revisions"),
  ];
}

/** The numbers, from 1, of the footnotes that a contender's row points to. */
export function footnotesOf(contender: Contender, footnotes: readonly Warning[]): number[] {
  return footnotes.flatMap(({ about }, index) =>
    about?.some((entry) => entry.contender === contender) ? [index + 1] : []
  );
}
