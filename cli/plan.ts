import type { Command } from "../libraries/commander.ts";
import { labelErrors } from "../files/file_error.ts";
import { writeFileSafely } from "../files/output.ts";
import { formatResult } from "../problems/format.ts";
import { loadProblem } from "../problems/load.ts";
import { prepareResultFile } from "./result_output.ts";
import { shellCommand } from "../files/shell.ts";
import { InputError } from "../planner/model/input_error.ts";
import { MAX_THREADS, plan } from "../planner/run/plan.ts";
import type { PlanProgress, PlanResult } from "../planner/model/result.ts";
import {
  PLAN_SHORTEN_SECONDS,
  settingFlag,
  type SettingName,
  type Settings,
} from "../planner/model/settings.ts";
import { ignoredSettings } from "../planner/run/settings.ts";
import { wholeNumber } from "./number_flags.ts";
import { addOutsideFlags, type OutsideFlags, planOutside, readEntrant } from "./plan_outside.ts";
import { describeDetails, describeOutcome, describeProgress } from "./plan_report.ts";
import { addSettingFlags, readSettingFlags, settingArguments } from "./setting_flags.ts";
import { stopSignal } from "./stop_signal.ts";
import { DOUBLING, ProgressLine } from "./progress_line.ts";

type Flags = Partial<Record<SettingName, unknown>> & OutsideFlags & {
  out?: string;
  threads: number;
  trees?: boolean;
};

const DEFAULTS = { shorten: PLAN_SHORTEN_SECONDS };

export function define(command: Command): void {
  command
    .argument("<problem>", "a built-in model's name, a problem file, or an OMPL.app .cfg")
    .option(
      "--out <file>",
      "write a .json result, .csv trajectories, an OMPL .path or a .pdb movie (default: JSON on standard output)",
    )
    .option(
      "--threads <n>",
      "race this many seeds, from --seed upward",
      wholeNumber("--threads", 1, MAX_THREADS),
      1,
    )
    .option("--trees", "save the search trees in the result, for `view`")
    .action(run);
  addSettingFlags(command, DEFAULTS);
  addOutsideFlags(command);
}

async function run(source: string, flags: Flags): Promise<void> {
  const entrant = await readEntrant(flags);
  const settings = readSettingFlags(entrant ? { ...flags, algorithm: undefined } : flags, DEFAULTS);
  const { out, threads, trees = false } = flags;
  const inputs: string[] = [];
  const problem = await loadProblem(source, {
    onFile: (path) => inputs.push(path),
    onWarning: (message) => console.error(`warning: ${message}`),
  });
  const format = out === undefined ? formatResult : await prepareResultFile(out, problem, { inputs, trees });

  if (!entrant && settings.algorithm !== "auto") warnOfIgnored(settings);

  const line = new ProgressLine(DOUBLING);
  const onProgress = (progress: PlanProgress): void =>
    line.show(describeProgress(progress), progress.seconds);
  const options = { signal: stopSignal(), onProgress, threads, keepTrees: trees };
  const result = await labelErrors(
    source,
    () =>
      entrant ? planOutside(entrant, problem, settings, options.signal) : plan(problem, settings, options),
  ).finally(() => line.clear());

  if (!entrant && settings.algorithm === "auto") {
    warnOfIgnored({ ...settings, algorithm: result.settings.algorithm });
  }
  console.error(`${problem.name}: ${describeOutcome(result)}`);
  for (const detail of describeDetails(problem, result)) line.log(detail);
  if (threads > 1 && result.solved) {
    const { seed } = result.settings;
    const again = shellCommand([source, ...settingArguments({ ...settings, seed }, DEFAULTS)]);
    console.error(`seed ${seed} won; to repeat it: ${launcher()} plan ${again}`);
  }
  if (!result.solved) Deno.exitCode = 1;
  await deliver(result, format(result), out);
}

function warnOfIgnored(settings: Settings): void {
  const ignored = ignoredSettings(settings).map(settingFlag).join(", ");
  if (ignored) {
    console.error(`warning: ${settings.algorithm} does not use ${ignored}; choose another --algorithm`);
  }
}

/** `deno task` sets INIT_CWD; an installed command does not. */
function launcher(): string {
  return Deno.env.has("INIT_CWD") ? "deno task" : "harrier";
}

async function deliver(result: PlanResult, text: Iterable<string> | undefined, out?: string): Promise<void> {
  if (text === undefined) return console.error(`${out} is not written, since there is no path`);
  if (out === undefined) return console.log([...text].join("").trimEnd());
  try {
    await writeFileSafely(out, text);
  } catch (error) {
    // The search may have taken hours, so a disk that filled meanwhile must not lose its result.
    console.log(formatResult(result).trimEnd());
    throw new InputError(`${(error as Error).message}; the result went to standard output`);
  }
  console.error(`wrote ${out}`);
}
