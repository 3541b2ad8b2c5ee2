import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import type { CampaignData } from "../records.ts";
import { type Group, groupCampaign } from "../statistics/mod.ts";
import { isNamed } from "./table_rows.ts";

/** The campaign's groups: all, or those of one stage. */
export function selectStage(data: CampaignData, stage?: string): Group[] {
  const groups = groupCampaign(data);
  if (stage === undefined) return groups;
  const stages = new Set<string>(groups.map((group) => group.stage));
  if (stages.has(stage)) return groups.filter((group) => group.stage === stage);
  throw new InputError(
    `stage: the campaign has no ${quote(stage)}; its stages are ${[...stages].join(", ")}`,
  );
}

export function checkBaseline(groups: readonly Group[], name?: string): void {
  const contenders = groups.flatMap((group) => group.contenders);
  if (name === undefined || contenders.some((contender) => isNamed(contender, name))) return;
  const algorithms = [...new Set(contenders.map((contender) => contender.algorithm))].join(", ");
  throw new InputError(
    `baseline: no contender is ${quote(name)}; give a whole label, or one of ${algorithms}`,
  );
}
