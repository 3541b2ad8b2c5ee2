import { type TaskBlock, timeLimitOf } from "../records.ts";
import { formatCount, formatDuration, plural } from "../statistics/format.ts";
import type { LoadedCampaign } from "./load.ts";
import { countTasks, longestOfEach } from "./schedule.ts";

/** A line on the whole campaign: its tasks, and their CPU time if every one ran to its limits. */
export function describeSize(campaign: LoadedCampaign): string {
  const { blocks, later, laterTasks } = campaign.schedule(() => []);
  const now = longestOfEach(blocks, (block) => `${block.cell.id} ${block.firstSeed}`);
  const seconds = [...now, ...later].reduce((sum, block) => sum + worstSeconds(block), 0);
  const tasks = `${plural(countTasks(now), "task")} in ${plural(now.length, "cell")}`;
  const more = laterTasks > 0 ? `, and about ${formatCount(laterTasks)} more as tuning goes on` : "";
  return `${plural(campaign.models.length, "model")}, ${tasks}${more}; ` +
    `${formatDuration(seconds)} of CPU time if every task runs to its limit`;
}

function worstSeconds({ cell, seeds }: TaskBlock): number {
  return seeds * (timeLimitOf(cell) + (cell.settings.shorten ?? 0));
}
