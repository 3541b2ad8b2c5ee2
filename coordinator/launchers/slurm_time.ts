import { type Campaign, timeLimitOf } from "../../experiments/records.ts";
import { InputError } from "../../planner/model/input_error.ts";

/** How long before its limit a job is told to stop. Slurm may tell it up to a minute earlier still. */
export const WARNING_SECONDS = 30;
const EARLY_SECONDS = 60;
/** For a worker to start, fetch a problem and report. */
const START_SECONDS = 10;

/** Any form of `--time`, in seconds, rounded up to minutes as Slurm does. Undefined if it is none of them. */
export function readTimeLimit(text: string): number | undefined {
  if (/^(-1|infinite|unlimited)$/i.test(text)) return Infinity;
  const [, days, clock] = text.match(/^(?:(\d+)-)?(\d+(?::\d+){0,2})$/) ?? [];
  if (clock === undefined) return undefined;
  const parts = clock.split(":").map(Number);
  const [hours, minutes = 0, seconds = 0] = days === undefined && parts.length < 3 ? [0, ...parts] : parts;
  return 60 * (Number(days ?? 0) * 1440 + hours * 60 + minutes + Math.ceil(seconds / 60)) || Infinity;
}

/** The most seconds that one of the campaign's tasks may plan for. */
export function longestTask(campaign: Campaign): number {
  return campaign.schedule(() => []).blocks
    .reduce((longest, { cell }) => Math.max(longest, timeLimitOf(cell) + (cell.settings.shorten ?? 0)), 0);
}

/**
 * An interrupted task starts again, so one that no job can finish would be tried without end. Throws for such
 * a limit, and gives a warning for one that only some jobs will find enough. `source` names the limit.
 */
export function checkTimeLimit(source: string, limit: number, taskSeconds: number): string | undefined {
  const least = taskSeconds + WARNING_SECONDS + START_SECONDS;
  if (limit >= least + EARLY_SECONDS) return undefined;
  const facts =
    `a job of ${limit} s stops ${WARNING_SECONDS} to ${WARNING_SECONDS + EARLY_SECONDS} s early, ` +
    `and a task may take ${taskSeconds} s`;
  const advice = `give --time ${Math.ceil((least + EARLY_SECONDS) / 60)} or more, or lower the timeLimit`;
  if (limit < least) throw new InputError(`${source} is too short: ${facts}; ${advice}`);
  return `${source} is tight: ${facts}; ${advice}.`;
}

/** Checks the limits that sbatch will be asked for, and gives the warnings. A later option outranks an earlier. */
export function checkRequestedTime(options: string[], taskSeconds: number): string[] {
  const variable = Deno.env.get("SBATCH_TIMELIMIT");
  const time = options.findLast((option) => option.startsWith("--time=")) ??
    (variable && `SBATCH_TIMELIMIT=${variable}`);
  const leastTime = options.findLast((option) => /^--time-(m|mi|min)=/.test(option));
  return [time, leastTime].flatMap((source) => {
    // sbatch has its own words for a malformed time.
    const limit = source && readTimeLimit(source.slice(source.indexOf("=") + 1));
    return limit && checkTimeLimit(source, limit, taskSeconds) || [];
  });
}
