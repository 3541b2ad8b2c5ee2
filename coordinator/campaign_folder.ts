import { existsSync } from "node:fs";
import { join } from "node:path";
import { contentHash } from "../experiments/campaigns/ids.ts";
import type { LoadedCampaign } from "../experiments/campaigns/load.ts";
import { printable } from "../experiments/statistics/format.ts";
import { writeFileSafely } from "../files/output.ts";
import { readIfPresent } from "./store/folder.ts";

const ORIGIN_FILE = "origin.json";

/** The campaign that last ran in a folder: its file or built-in name, and a hash of the cells it began with. */
interface Origin {
  source: string;
  builtIn: boolean;
  cells: string;
}

function originOf({ source, builtIn, schedule }: LoadedCampaign): Origin {
  return { source, builtIn, cells: contentHash(schedule(() => []).blocks.map(({ cell }) => cell.id).sort()) };
}

/** The other campaign whose folder this is, if any. The same file edited, moved or copied is no other. */
async function occupant(dir: string, own: Origin): Promise<Origin | undefined> {
  let origin: Origin;
  try {
    origin = JSON.parse(await readIfPresent(join(dir, ORIGIN_FILE)) ?? "");
    if (typeof origin.source !== "string") return undefined;
  } catch {
    return undefined;
  }
  if (origin.source === own.source || origin.cells === own.cells) return undefined;
  return origin.builtIn || existsSync(origin.source) ? origin : undefined;
}

/** One path component, whatever the campaign is called. */
function folderName(name: string): string {
  const safe = name.normalize().replace(/[^\p{L}\p{N}._-]+/gu, "-").replace(/^[.-]+|[.-]+$/g, "");
  return [...safe].slice(0, 60).join("") || "campaign";
}

/** A folder that the user chose, by `given` or by `name`, is shared. One named after a file is not. */
export async function chooseFolder(
  campaign: LoadedCampaign,
  given?: string,
): Promise<{ dir: string; notice?: string }> {
  const own = originOf(campaign), usual = given ?? join("runs", folderName(campaign.name));
  const origin = await occupant(usual, own);
  if (!origin) return { dir: usual };
  const other = `${origin.builtIn ? "the built-in campaign " : ""}${printable(origin.source)}`;
  if (given !== undefined || (campaign.isNamed && !campaign.builtIn && !origin.builtIn)) {
    return {
      dir: usual,
      notice: `${usual} was last used by ${other}. Both campaigns' results are kept there.`,
    };
  }
  for (let number = 2;; number++) {
    const dir = `${usual}-${number}`;
    const isFree = !existsSync(dir) || (existsSync(join(dir, ORIGIN_FILE)) && !await occupant(dir, own));
    if (isFree) {
      return {
        dir,
        notice: `${usual} belongs to ${other}, so this campaign has ${dir}. --dir overrides that.`,
      };
    }
  }
}

/** Call while holding the folder. A note that cannot be written costs only a later warning. */
export async function noteOrigin(dir: string, campaign: LoadedCampaign): Promise<void> {
  const file = join(dir, ORIGIN_FILE), before = await readIfPresent(file).catch(() => "");
  // The user may have a file of this name.
  if (before !== undefined && !before.startsWith('{"source":')) return;
  await writeFileSafely(file, JSON.stringify(originOf(campaign)) + "\n").catch(() => {});
}
