import type { Campaign } from "../experiments/records.ts";
import { labelErrors } from "../files/file_error.ts";
import { InputError } from "../planner/model/input_error.ts";
import { buildPeer } from "./ompl/build.ts";
import { OutsideRunner } from "./runner.ts";

const MOST_CHECKS = 50;

/**
 * Builds the program that runs OMPL and has it read the campaign's parameters, so that a mistake is found
 * before any work starts. If this machine is to run no task, its want of OMPL is only mentioned.
 */
export async function checkPlanners(
  campaign: Campaign,
  runsTasks: boolean,
  log: (line: string) => void,
): Promise<void> {
  const bundles = [...campaign.planners ?? []].filter(([, { kind }]) => kind === "ompl");
  if (bundles.length === 0) return;
  try {
    await buildPeer(log);
  } catch (error) {
    if (runsTasks || !(error instanceof InputError)) throw error;
    return log(`Each worker will have to build its own, since this machine ${error.message.split("\n")[0]}`);
  }
  const { blocks } = campaign.schedule(() => []), [{ problem }] = campaign.models;
  // Any problem that OMPL takes will do.
  const plain = {
    ...problem,
    robots: [{ ...problem.robots[0], rotation: undefined }],
    obstacles: [],
    tethers: [],
  };
  for (const [hash, bundle] of bundles) {
    await using runner = new OutsideRunner(bundle);
    const cells = blocks.map(({ cell }) => cell).filter(({ outside }) => outside?.hash === hash);
    const distinct = new Map(cells.map((cell) => [JSON.stringify(cell.outside!.parameters), cell]));
    for (const { settings, outside } of distinct.values().take(MOST_CHECKS)) {
      const task = { problem: plain, key: "check", settings: {}, parameters: outside!.parameters };
      await labelErrors(`planners.${settings.algorithm}`, () => runner.check(task));
    }
  }
}
