import { makeCell } from "../../experiments/campaigns/ids.ts";
import { PUBLISHED_ROWS, publishedFor, type PublishedRow } from "../../experiments/published.ts";
import type { CampaignData } from "../../experiments/records.ts";
import { type Contender, type Group, groupCampaign } from "../../experiments/statistics/mod.ts";
import type { Settings } from "../../planner/model/settings.ts";

/** A contender among a campaign's main results. */
export interface Entry extends Contender {
  group: Group;
  published?: PublishedRow;
  /** Whether it is a final, at settings that the campaign tuned. */
  tuned: boolean;
}

/** The one under test, and the one that it is measured against. */
export type Pair = [subject: Entry, baseline: Entry];

export function entriesOf(data: CampaignData): Entry[] {
  const finals = new Set(
    data.blocks().filter((block) => block.stage === "final").map((block) => block.cell.id),
  );
  return groupCampaign(data).filter(({ stage }) => stage === "grid" || stage === "final").flatMap((group) =>
    group.contenders.filter(({ cell, sample }) => !cell.external && sample.summary.runs > 0).map((
      contender,
    ) => ({
      ...contender,
      group,
      published: publishedFor(group.model, contender.cell),
      tuned: finals.has(contender.cell.id),
    }))
  );
}

export function moveProbability({ cell }: Contender): number {
  return cell.settings.moveProbability ?? 1;
}

/** Each subject with each baseline of its own campaign and model that `matches` it. */
export function pairUp(
  subjects: Entry[],
  baselines: Entry[],
  matches: (subject: Entry, baseline: Entry) => boolean = (a, b) =>
    a.cell.settings.until === b.cell.settings.until,
): Pair[] {
  return subjects.flatMap((subject) =>
    baselines.filter((other) => other !== subject && other.group === subject.group && matches(subject, other))
      .map((baseline): Pair => [subject, baseline])
  );
}

/** Each subject with the entry that it becomes under `change`. Time limits may differ; the tests allow for it. */
export function pairByChange(
  subjects: Entry[],
  all: Entry[],
  change: (subject: Entry) => Partial<Settings>,
): Pair[] {
  const id = ({ cell }: Entry, changed = {}): string =>
    makeCell(cell.modelHash, { ...cell.settings, ...changed, timeLimit: undefined }).id;
  return pairUp(subjects, all, (subject, baseline) => id(subject, change(subject)) === id(baseline));
}

/** For each model and algorithm, the entry with the least p_r: where there are two, the other is mass start. */
export function rollingStart(entries: Entry[]): Entry[] {
  return entries.filter((entry) =>
    !entries.some((other) =>
      other.group === entry.group && other.algorithm === entry.algorithm &&
      moveProbability(other) < moveProbability(entry)
    )
  );
}

/** Whether it is at the p_r that the paper tuned, which is the least that it lists for the model and algorithm. */
export function isPapersTuned({ published: own }: Entry): boolean {
  return own !== undefined &&
    PUBLISHED_ROWS.every((row) =>
      row.model !== own.model || row.algorithm !== own.algorithm || row.moveProbability >= own.moveProbability
    );
}
