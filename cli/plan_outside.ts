import { type Command, Option } from "../libraries/commander.ts";
import type { ParameterValue, PlannerBundle } from "../experiments/records.ts";
import { labelErrors, quote } from "../files/file_error.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";
import { PLANNER_REVISION, type PlanResult } from "../planner/model/result.ts";
import type { Settings } from "../planner/model/settings.ts";

export interface OutsideFlags {
  module?: string;
  command?: string;
  ompl?: string;
  campaign?: string;
  parameter?: string[];
  algorithm?: unknown;
  threads?: number;
  trees?: boolean;
}

/** The planner that the flags name. */
export interface Entrant {
  name: string;
  bundle: PlannerBundle;
  parameters: Record<string, ParameterValue>;
}

export function addOutsideFlags(command: Command): void {
  const options = [
    new Option("--module <file>", "plan with this TypeScript module's default export"),
    new Option("--command <line>", 'plan with a command that speaks JSON lines, such as "python3 mine.py"'),
    new Option("--ompl <name>", "plan with one of OMPL's planners, such as RRTConnect"),
    new Option("--campaign <file>", "plan with the planner of this campaign that --algorithm names"),
    new Option("--parameter <name=value>", "a parameter for that planner; repeat it")
      .argParser((text, earlier: string[] = []) => [...earlier, text]),
  ];
  for (const option of options) command.addOption(option.helpGroup("Outside planners:"));
}

/** Undefined if the flags ask for one of Harrier's planners. What it needs is loaded only otherwise. */
export async function readEntrant(flags: OutsideFlags): Promise<Entrant | undefined> {
  const kinds = (["module", "command", "ompl", "campaign"] as const).filter((kind) =>
    flags[kind] !== undefined
  );
  if (kinds.length > 1) throw new InputError(`give --${kinds[0]} or --${kinds[1]}, not both`);
  if (kinds.length === 0 && !flags.parameter) return undefined;
  if (kinds.length === 0) {
    throw new InputError("--parameter is for --module, --command, --ompl or --campaign");
  }
  if (flags.trees || flags.threads! > 1) {
    throw new InputError("--trees and --threads are for Harrier's own planners");
  }
  const { commandWords, parameterName, parameterValue } = await import("../experiments/planners/words.ts");
  const given = await labelErrors(
    "--parameter",
    () =>
      Object.fromEntries((flags.parameter ?? []).map((pair) => {
        const [, name, value] = /^([^=]*)=(.*)$/s.exec(pair) ?? [];
        if (name === undefined) throw new InputError(`expected NAME=VALUE, got ${quote(pair)}`);
        return [parameterName(name), parameterValue(value)];
      })),
  );
  if (flags.campaign !== undefined) return await fromCampaign(flags.campaign, flags.algorithm, given);
  if (flags.algorithm !== undefined) throw new InputError(`give --algorithm or --${kinds[0]}, not both`);
  const { describeBundle, makeBundle } = await import("../experiments/planners/bundle.ts");
  const { module, command, ompl } = flags;
  const bundle = await labelErrors(`--${kinds[0]}`, async (): Promise<PlannerBundle> => {
    if (command === undefined) return await makeBundle({ module, ompl }, ".");
    // With no list of its files, a command runs where it was typed.
    return {
      kind: "command",
      start: commandWords(command),
      clearance: false,
      inPlace: Deno.cwd(),
      folder: "",
      files: {},
    };
  });
  return { name: describeBundle(bundle).source, bundle, parameters: given };
}

async function fromCampaign(file: string, wanted: unknown, given: Entrant["parameters"]): Promise<Entrant> {
  const { loadPlanners } = await import("../experiments/campaigns/load.ts");
  const planners = await loadPlanners(file), all = [...planners.values()];
  const planner = wanted === undefined && all.length === 1
    ? all[0]
    : planners.get(String(wanted).toLowerCase());
  if (!planner) {
    throw new InputError(
      `--algorithm must name a planner of ${file}; it has ${
        all.map(({ name }) => name).join(", ") || "none"
      }`,
    );
  }
  const { name, bundle, axes } = planner;
  const [open] = axes.find(([key, values]) => values.length > 1 && !Object.hasOwn(given, key)) ?? [];
  if (open) {
    throw new InputError(`${name} has several values of ${open}; choose with --parameter ${open}=VALUE`);
  }
  return {
    name,
    bundle,
    parameters: { ...Object.fromEntries(axes.map(([key, [value]]) => [key, value])), ...given },
  };
}

/** As `plan`, with an outside planner. The result holds an invalid path only as `invalidPath`. */
export async function planOutside(
  { name, bundle, parameters }: Entrant,
  problem: Problem,
  given: Settings,
  signal: AbortSignal,
): Promise<PlanResult> {
  const [{ OutsideRunner }, { unsolved }, { compileScene }, { checkEnds }, { earliestTimes }] = await Promise
    .all([
      import("../outside/runner.ts"),
      import("../outside/judge.ts"),
      import("../planner/bodies/rigid/compile_scene.ts"),
      import("../experiments/campaigns/trials.ts"),
      import("../planner/model/schedule.ts"),
    ]);
  checkEnds(compileScene(problem));
  if (bundle.kind === "ompl") await (await import("../outside/ompl/build.ts")).buildPeer(console.error);
  await using runner = new OutsideRunner(bundle);
  signal.addEventListener("abort", () => runner.stop());
  const start = performance.now();
  const { figures, path, times } = await runner.run({ problem, key: "problem", settings: given, parameters })
    .catch((error) => {
      if (!signal.aborted) throw error;
      return unsolved("cancelled", {
        seconds: (performance.now() - start) / 1000,
        paused: false,
        stderr: "",
      });
    });
  if (figures.error) console.error(`${name}: ${figures.error.replace(/[^\P{Cc}\n\t]/gu, " ")}`);
  const found = figures.solved
    ? { path: path!, times: times ?? earliestTimes(problem, path!) }
    : { path: [], times: [] };
  const settings = { ...given, algorithm: name, shorten: 0, shortenAttempts: null };
  const extras = { parameters, ...!figures.solved && path && { invalidPath: path } };
  return { format: 1, ...figures, settings, revision: PLANNER_REVISION, ...extras, ...found };
}
