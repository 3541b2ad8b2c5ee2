import { type TaskBlock, timeLimitOf } from "../records.ts";
import { formatCount, formatDuration, plural } from "../statistics/format.ts";
import type { LoadedCampaign } from "./load.ts";
import { countTasks, mergeBlocks } from "./schedule.ts";

/** A line on the whole campaign: its tasks, and their CPU time if every one ran to its limits. */
export function describeSize(campaign: LoadedCampaign): string {
  const { blocks, later, laterTasks } = campaign.schedule(() => []);
  const now = mergeBlocks(blocks, ({ cell }) => cell.id);
  const seconds = [...now, ...later].reduce((sum, block) => sum + worstSeconds(block), 0);
  const tasks = `${plural(countTasks(now), "task")} in ${
    plural(new Set(now.map(({ cell }) => cell.id)).size, "cell")
  }`;
  const more = laterTasks > 0 ? `, and about ${formatCount(laterTasks)} more as tuning goes on` : "";
  return `${plural(campaign.models.length, "model")}, ${tasks}${more}; ` +
    `${formatDuration(seconds)} of CPU time if every task runs to its limit`;
}

function worstSeconds({ cell, seeds }: TaskBlock): number {
  return seeds * (timeLimitOf(cell) + (cell.settings.shorten ?? 0));
}
