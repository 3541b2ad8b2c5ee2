import { repeat } from "../repeat.ts";
import { readManifest } from "./folder.ts";
import { openLocationToRead } from "./location.ts";
import { PULSE_MS, readLiveProgress } from "./lock.ts";
import { StoreReader } from "./reader.ts";
import type { CampaignView } from "./view.ts";

/**
 * Opens a stored campaign for reading, whether or not a coordinator is running there. The view is fixed as
 * of this call, unless `follow` asks it to keep up. With `thorough`, even a large store is checked whole.
 */
export async function openCampaign(
  dir: string,
  { follow = false, thorough = false }: { follow?: boolean; thorough?: boolean } = {},
): Promise<CampaignView & AsyncDisposable> {
  await using opening = new AsyncDisposableStack();
  const location = opening.adopt(await openLocationToRead(dir, thorough), (opened) => opened.close());
  const store = new StoreReader(location);
  const update = async (): Promise<void> => {
    const live = await readLiveProgress(dir);
    store.liveProgress = () => live;
    store.refresh();
  };
  await update();
  // A folder that is moved or removed under a follower leaves it showing what it last read.
  if (follow) opening.use(repeat(() => PULSE_MS, () => update().catch(() => {})));
  const held = opening.move();
  return Object.assign(store, { [Symbol.asyncDispose]: () => held.disposeAsync() });
}

export async function holdsCampaign(dir: string): Promise<boolean> {
  return await readManifest(dir) !== undefined;
}
