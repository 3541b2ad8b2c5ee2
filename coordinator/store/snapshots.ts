import { join, resolve } from "node:path";
import { repeat } from "../repeat.ts";
import { causeOf, DATABASE_FILE, removeIfPresent } from "./folder.ts";
import { StoreError } from "./damage.ts";
import { replaceDurably } from "../../files/output.ts";
import { vacuumInto } from "./vacuum.ts";

type Copier = (from: string, to: string) => string | null | Promise<string | null>;

/** So that a running coordinator goes on answering. */
function vacuumOnThread(from: string, to: string): Promise<string | null> {
  const thread = new Worker(new URL("./snapshot_thread.ts", import.meta.url), { type: "module" });
  return new Promise<string | null>((answer) => {
    thread.onmessage = ({ data }) => answer(data);
    // Unhandled, a thread that cannot start would end the coordinator.
    thread.onerror = (event) => {
      event.preventDefault();
      answer(event.message);
    };
    thread.postMessage({ from, to });
  }).finally(() => thread.terminate());
}

/** Replaces the campaign folder's database, in one step, by the present state of the local one. */
export async function takeSnapshot(localDir: string, dir: string, copy: Copier = vacuumInto): Promise<void> {
  const file = resolve(dir, DATABASE_FILE);
  const draft = `${file}.tmp`;
  try {
    await removeIfPresent(draft);
    const failure = await copy(join(localDir, DATABASE_FILE), draft);
    if (failure !== null) throw new Error(failure);
    // A log left by the database being replaced would be replayed into the new one.
    for (const suffix of ["-wal", "-shm"]) await removeIfPresent(file + suffix);
    await replaceDurably(draft, file);
  } catch (error) {
    await removeIfPresent(draft).catch(() => {});
    throw new StoreError(`${file}: no snapshot: ${causeOf(error)}; the results are safe in ${localDir}`);
  }
}

/** Takes snapshots until disposed. A large store waits longer, so that copying takes a tenth of the time. */
export function keepSnapshots(
  localDir: string,
  dir: string,
  seconds: number,
  log: (line: string) => void,
): AsyncDisposable {
  let took = 0;
  return repeat(() => Math.max(1000 * seconds, 9 * took), async () => {
    const start = performance.now();
    await takeSnapshot(localDir, dir, vacuumOnThread).catch((error) => log(error.message));
    took = performance.now() - start;
  });
}
