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

async function readOrigin(dir: string): Promise<Origin | undefined> {
  try {
    const origin = JSON.parse(await readIfPresent(join(dir, ORIGIN_FILE)) ?? "");
    return typeof origin.source === "string" ? origin : undefined;
  } catch {
    return undefined;
  }
}

/** The same file edited, moved or copied is no other campaign. */
function isOther(origin: Origin | undefined, own: Origin): origin is Origin {
  if (!origin || origin.source === own.source || origin.cells === own.cells) return false;
  return origin.builtIn || existsSync(origin.source);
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
  const origin = await readOrigin(usual);
  let spare = 2;
  // A campaign that was once sent to a folder of its own stays there, whatever has become of its namesake.
  for (; given === undefined && origin?.source !== own.source && existsSync(`${usual}-${spare}`); spare++) {
    const dir = `${usual}-${spare}`, theirs = await readOrigin(dir);
    if (
      origin && theirs &&
      (theirs.source === own.source || (isOther(origin, own) && theirs.cells === own.cells))
    ) {
      return { dir, notice: `${usual} is another campaign's, so this one has ${dir}. --dir overrides that.` };
    }
  }
  if (!isOther(origin, own)) return { dir: usual };
  const other = `${origin.builtIn ? "the built-in campaign " : ""}${printable(origin.source)}`;
  if (given !== undefined || (campaign.isNamed && !campaign.builtIn && !origin.builtIn)) {
    return {
      dir: usual,
      notice: `${usual} was last used by ${other}. Both campaigns' results are kept there.`,
    };
  }
  const dir = `${usual}-${spare}`;
  return { dir, notice: `${usual} belongs to ${other}, so this campaign has ${dir}. --dir overrides that.` };
}

/** Call while holding the folder. A note that cannot be written costs only a later warning. */
export async function noteOrigin(dir: string, campaign: LoadedCampaign): Promise<void> {
  const file = join(dir, ORIGIN_FILE), before = await readIfPresent(file).catch(() => "");
  // The user may have a file of this name.
  if (before !== undefined && !before.startsWith('{"source":')) return;
  await writeFileSafely(file, JSON.stringify(originOf(campaign)) + "\n").catch(() => {});
}
