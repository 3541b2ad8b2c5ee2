import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import type { CampaignData } from "../records.ts";
import { type Group, groupCampaign, isNamed } from "../statistics/mod.ts";

/** The campaign's groups: all, or those of one stage. */
export function selectStage(data: CampaignData, stage?: string): Group[] {
  if (stage === "superseded") return supersededGroups(data);
  const groups = groupCampaign(data);
  if (stage === undefined) return groups;
  const stages = new Set<string>(groups.map((group) => group.stage));
  if (stages.has(stage)) return groups.filter((group) => group.stage === stage);
  throw new InputError(
    `stage: the campaign has no ${quote(stage)}; its stages are ${[...stages].join(", ")}`,
  );
}

/** These runs have the cells and seeds of those that replaced them, so they are never listed beside them. */
function supersededGroups(data: CampaignData): Group[] {
  const groups = groupCampaign({
    name: data.name,
    models: () => data.models(),
    cells: () => data.cells(),
    blocks: () => [],
    runs: (cellId) => data.superseded?.(cellId) ?? [],
  });
  if (groups.length === 0) {
    throw new InputError("stage: sweep --rerun-stale has set no run of this campaign aside");
  }
  return groups.map((group) => ({
    ...group,
    stage: "superseded",
    title: group.stage === "other" ? "Superseded runs" : "Superseded tuning runs",
  }));
}

export function checkBaseline(groups: readonly Group[], name?: string): void {
  const contenders = groups.flatMap((group) => group.contenders);
  if (name === undefined || contenders.some((contender) => isNamed(contender, name))) return;
  const algorithms = [...new Set(contenders.map((contender) => contender.algorithm))].join(", ");
  throw new InputError(
    `baseline: no contender is ${quote(name)}; give a whole label, or one of ${algorithms}`,
  );
}
