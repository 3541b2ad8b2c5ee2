import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { InputError } from "../../planner/model/input_error.ts";
import type { CampaignProgress } from "./view.ts";
import { causeOf, PULSE_FILE, readIfPresent, removeIfPresent } from "./folder.ts";

const LOCK_FILE = "lock";
export const PULSE_MS = 1000;

/** What a running coordinator writes every second, for `status` and for coordinators on other hosts. */
interface Pulse {
  host: string;
  time: number;
  progress: CampaignProgress;
}

/** Takes the folder for this process. The kernel holds the lock, so it ends when the process does. */
export async function lockFolder(dir: string): Promise<AsyncDisposable> {
  let file: Deno.FsFile;
  try {
    await Deno.mkdir(dir, { recursive: true });
    file = await Deno.open(join(dir, LOCK_FILE), { create: true, write: true });
  } catch (error) {
    throw new InputError(`${dir}: the folder cannot be written: ${causeOf(error)}`);
  }
  if (!await acquire(file) || await pulsesElsewhere(dir)) {
    file.close();
    const pulse = await readPulse(dir);
    throw new InputError(
      `${dir}: another coordinator is running on this folder${pulse ? ` (${pulse.host})` : ""}`,
    );
  }
  await removeIfPresent(join(dir, PULSE_FILE));
  return {
    async [Symbol.asyncDispose](): Promise<void> {
      await removeIfPresent(join(dir, PULSE_FILE)).finally(() => file.close());
    },
  };
}

/** Overwrites in place, which a full disk still allows; readers try again after a torn read. */
export function writePulse(dir: string, progress: CampaignProgress): void {
  const pulse: Pulse = { host: hostname(), time: Date.now(), progress };
  const bytes = new TextEncoder().encode(JSON.stringify(pulse));
  try {
    using file = Deno.openSync(join(dir, PULSE_FILE), { create: true, write: true });
    file.truncateSync(file.writeSync(bytes));
  } catch { /* `status` then reports from the store alone. */ }
}

/** The progress of the coordinator that is running on the folder, if one is. */
export async function readLiveProgress(dir: string): Promise<CampaignProgress | undefined> {
  const pulse = await readPulse(dir);
  if (!pulse) return undefined;
  if (pulse.host !== hostname()) return isRecent(pulse) ? pulse.progress : undefined;
  try {
    using file = await Deno.open(join(dir, LOCK_FILE));
    return await file.tryLock(false) ? undefined : pulse.progress;
  } catch {
    return isRecent(pulse) ? pulse.progress : undefined;
  }
}

async function acquire(file: Deno.FsFile): Promise<boolean> {
  // A reader holds the lock for an instant to see whether it is free.
  for (let attempt = 0; attempt < 5; attempt++) {
    // A file system with no locks at all leaves the pulse as the only guard.
    if (await file.tryLock(true).catch(() => true)) return true;
    await delay(40);
  }
  return false;
}

/** Some network file systems keep locks to one host, so another host's coordinator shows by its pulse. */
async function pulsesElsewhere(dir: string): Promise<boolean> {
  const before = await readPulse(dir);
  if (!before || before.host === hostname() || !isRecent(before)) return false;
  for (let waited = 0; waited < 3 * PULSE_MS; waited += 200) {
    await delay(200);
    if (((await readPulse(dir))?.time ?? before.time) !== before.time) return true;
  }
  return false;
}

function isRecent({ time }: Pulse): boolean {
  return Date.now() - time < 30_000;
}

async function readPulse(dir: string): Promise<Pulse | undefined> {
  for (let attempt = 0; attempt < 3; attempt++) {
    const text = await readIfPresent(join(dir, PULSE_FILE));
    try {
      return text === undefined ? undefined : JSON.parse(text);
    } catch {
      await delay(10);
    }
  }
}
