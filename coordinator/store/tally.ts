// SQLite takes a write-ahead log that is cut or gone for one that was never written, and opens an earlier state
// without a word. So the journal's length is also kept outside the database, in the tally.
import { join } from "node:path";
import { seal, unseal } from "./lines.ts";

export const TALLY_FILE = "store.tally";
const DIGITS = 16;

/** The journal has had at least this many lines. A tally that cannot be read says nothing. */
export async function readTally(folder: string): Promise<number> {
  return Number(unseal(await Deno.readFile(join(folder, TALLY_FILE)).catch(() => undefined)) ?? 0);
}

/** Written after each commit, in place and without a flush: it may lag behind the database, but never lead. */
export class Tally implements Disposable {
  #file?: Deno.FsFile;

  constructor(private readonly folder: string) {}

  write(length: number): void {
    try {
      this.#file ??= Deno.openSync(join(this.folder, TALLY_FILE), {
        create: true,
        write: true,
        truncate: true,
      });
      this.#file.seekSync(0, Deno.SeekMode.Start);
      this.#file.writeSync(seal(String(length).padStart(DIGITS)));
    } catch { /* The results are durable all the same. */ }
  }

  [Symbol.dispose](): void {
    this.#file?.close();
  }
}
