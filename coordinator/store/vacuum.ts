import { DatabaseSync } from "node:sqlite";

/** Copies one consistent state of a database while writes go on, and blocks meanwhile. Gives why it failed, or null. */
export function vacuumInto(from: string, to: string): string | null {
  try {
    using database = new DatabaseSync(from, { readOnly: true, timeout: 10_000 });
    database.prepare("VACUUM INTO ?").run(to);
    return null;
  } catch (error) {
    return (error as Error).message;
  }
}
