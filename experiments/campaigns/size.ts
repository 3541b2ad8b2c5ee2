import type { TaskBlock } from "../records.ts";
import { timeLimitOf } from "./contest.ts";
import type { LoadedCampaign } from "./load.ts";
import { countTasks, longestOfEach } from "./schedule.ts";

/** A line on the whole campaign: its tasks, and their CPU time if every one ran to its limits. */
export function describeSize(campaign: LoadedCampaign): string {
  const { blocks, later, laterTasks } = campaign.schedule(() => []);
  const now = longestOfEach(blocks, (block) => `${block.cell.id} ${block.firstSeed}`);
  const seconds = [...now, ...later].reduce((sum, block) => sum + worstSeconds(block), 0);
  const tasks = `${plural(countTasks(now), "task")} in ${plural(now.length, "cell")}`;
  const more = laterTasks > 0 ? `, and about ${laterTasks.toLocaleString("en")} more as tuning goes on` : "";
  return `${plural(campaign.models.length, "model")}, ${tasks}${more}; ` +
    `${formatDuration(seconds)} of CPU time if every task runs to its limit`;
}

function worstSeconds({ cell, seeds }: TaskBlock): number {
  return seeds * (timeLimitOf(cell) + (cell.settings.shorten ?? 0));
}

function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function formatDuration(seconds: number): string {
  const units = [["days", 86_400], ["hours", 3600], ["minutes", 60]] as const;
  const [unit, size] = units.find(([, size]) => seconds >= 2 * size) ?? ["s", 1];
  return `${(seconds / size).toLocaleString("en", { maximumSignificantDigits: 3 })} ${unit}`;
}
