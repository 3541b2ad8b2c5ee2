import { type Campaign, isBuiltIn, type ModelInfo } from "../../experiments/records.ts";
import { plural, printable } from "../../experiments/statistics/format.ts";
import { withinBlocks } from "../store/seed_ranges.ts";
import type { StoreWriter } from "../store/writer.ts";

export interface ResumeOptions {
  retryFailed?: boolean;
  rerunStale?: boolean;
  log?: (line: string) => void;
}

/** Brings a store in line with the campaign file, and says where the two have parted. */
export async function resume(campaign: Campaign, store: StoreWriter, options: ResumeOptions): Promise<void> {
  const { retryFailed, log = () => {} } = options;
  const blocks = store.blocks().length > 0 ? campaign.schedule(store.runs).blocks : [];
  const wanted = new Set(blocks.map(({ cell }) => cell.id));
  const sources = new Set(store.models().map(({ problem }) => problem?.source).filter(Boolean));
  const altered = campaign.models.map(({ info }) => info)
    .filter(({ hash, problem }) => !store.model(hash) && sources.has(problem?.source));
  if (altered.length > 0) {
    const models = listModels(altered.map(({ name }) => name));
    log(`The problem of ${models} is not the one stored, so its tasks are new. The old runs are kept apart.`);
  }
  const changes = new Map<string, string[]>();
  for (const { info, problem, recipe } of campaign.models) {
    const auto = info.auto && { ...info.auto, meant: earlierMeanings(info, store) };
    if (auto?.meant.length) {
      const change = `${auto.means}, where in stored runs it meant ${auto.meant.join(" and ")}`;
      changes.set(change, [...changes.get(change) ?? [], info.name]);
    }
    await store.saveModel({ ...info, ...auto && { auto } }, recipe ?? problem);
  }
  for (const [change, names] of changes) {
    log(
      `On ${
        listModels(names)
      }, auto now means ${change}. Those runs keep that name, and are not counted as auto's.`,
    );
  }
  const { done } = store.progress();
  if (
    done > 0 && changes.size + altered.length === 0 && !store.blocks().some(({ cell }) => wanted.has(cell.id))
  ) {
    log(
      `This folder holds ${plural(done, "result")} of a campaign with no task in common with this one. ` +
        "They are kept, and shown apart. If it is another campaign, give this one a --dir of its own.",
    );
  }
  if (retryFailed) await store.clearFailures(withinBlocks(store.failures(), blocks));
}

function listModels(names: string[]): string {
  return names.length > 3 ? plural(names.length, "model") : printable(names.join(", "));
}

/** What else `auto` stood for on this model, in runs that are stored. */
function earlierMeanings({ hash, auto, problem }: ModelInfo, store: StoreWriter): string[] {
  const stored = store.model(hash);
  if (!stored) return [];
  // The first release kept no note of `auto`, so its meaning there counts if that release ran the planner.
  const names = stored.auto
    ? [...stored.auto.meant, stored.auto.means]
    : [problem!.robots > 1 ? "hara-c" : "rrt-c"];
  return [...new Set(names)].filter((name) =>
    name !== auto!.means &&
    store.cells().some((cell) =>
      cell.modelHash === hash && isBuiltIn(cell) && cell.settings.algorithm === name &&
      [...store.runs(cell.id), ...store.superseded(cell.id)].some(({ revision }) =>
        stored.auto || revision === "1"
      )
    )
  );
}
