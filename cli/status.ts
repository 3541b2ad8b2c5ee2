import type { Command } from "../libraries/commander.ts";
import { openCampaign } from "../coordinator/store/open.ts";
import type { WorkerStatus } from "../coordinator/store/view.ts";
import {
  campaignWarnings,
  formatDuration,
  groupCampaign,
  plural,
  printable,
} from "../experiments/statistics/mod.ts";
import { failureLines } from "./failure_text.ts";
import { progressText } from "./progress_text.ts";

const STATES = {
  running: "running",
  finished: "finished",
  stored: "stopped; the same sweep command resumes it",
};

export function define(command: Command): void {
  command
    .argument("<DIR>", "the campaign's folder")
    .option("--json", "print the same as one JSON object")
    .action(async (dir: string, { json }: { json?: boolean }) => {
      await using view = await openCampaign(dir);
      const progress = view.progress();
      const warnings = campaignWarnings(groupCampaign(view));
      if (json) return console.log(JSON.stringify({ name: view.name, ...progress, warnings }));
      console.log([
        `${printable(view.name || dir)}: ${STATES[progress.state]}`,
        progressText(progress),
        ...progress.storeError ? [progress.storeError] : [],
        ...progress.workers.map(workerLine),
        ...failureLines(view),
        ...warnings.map((warning) => `Warning: ${printable(warning)}`),
      ].join("\n"));
    });
}

function workerLine({ name, threads, leased, finished, secondsSinceSeen }: WorkerStatus): string {
  const seen = `seen ${formatDuration(secondsSinceSeen)} ago`;
  return `  ${printable(name)}: ${
    plural(threads, "thread")
  }, ${leased} leased, ${finished} finished, ${seen}`;
}
