/// <reference lib="deno.worker" />
import { DatabaseSync } from "node:sqlite";

// VACUUM INTO copies one consistent state while writes go on. It blocks, hence the thread.
self.onmessage = ({ data: { from, to } }: MessageEvent<{ from: string; to: string }>): void => {
  let failure: string | null = null;
  try {
    using database = new DatabaseSync(from, { readOnly: true });
    database.prepare("VACUUM INTO ?").run(to);
  } catch (error) {
    failure = (error as Error).message;
  }
  self.postMessage(failure);
};
