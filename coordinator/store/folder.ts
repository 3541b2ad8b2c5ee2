import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "../../libraries/zod.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { writeFileSafely } from "../../files/output.ts";
import { DamageError } from "./damage.ts";

export const STORE_FORMAT = 2;
export const DATABASE_FILE = "store.sqlite3";
export const PULSE_FILE = "progress.json";
export const URL_FILE = "url";
export const MANIFEST_FILE = "store.json";

const manifestSchema = z.strictObject({
  format: z.int().min(1),
  /** Present while the folder's database is only a snapshot of the one in this folder of this host. */
  local: z.object({ host: z.string(), dir: z.string() }).optional(),
  /** Present while the database may still have format 1. */
  upgrading: z.literal(true).optional(),
  /** Present while the database is being rebuilt from the original, which is in this folder of the campaign's. */
  repairing: z.string().regex(/^damaged-\d+$/).optional(),
});

export type Manifest = z.infer<typeof manifestSchema>;

/** Undefined if the folder holds no campaign. It is a plain file so that a refusal opens no database. */
export async function readManifest(dir: string): Promise<Manifest | undefined> {
  if (dir === "") throw new InputError("the campaign's folder has an empty name");
  if ((await Deno.stat(dir).catch(() => undefined))?.isFile) {
    throw new InputError(`${dir}: this is a file; give the campaign's folder, such as runs/NAME`);
  }
  const file = join(dir, MANIFEST_FILE);
  const text = await readIfPresent(file);
  if (text === undefined) return undefined;
  let value;
  try {
    value = JSON.parse(text);
  } catch { /* Reported below, as any other content would be. */ }
  if (Number.isInteger(value?.format) && value.format > STORE_FORMAT) {
    throw new InputError(
      `${file}: the store has format ${value.format} and this release reads up to ${STORE_FORMAT}; ` +
        `use a newer Harrier`,
    );
  }
  const { data } = manifestSchema.safeParse(value);
  if (!data) throw new DamageError(dir, file, "this is not the description of a Harrier store");
  return data;
}

/** Throws unless the folder holds a campaign that this release can write, or can become one with no loss. */
export async function checkFolder(dir: string): Promise<void> {
  const overwritten = [PULSE_FILE, URL_FILE].map((name) => join(dir, name)).find((file) => existsSync(file));
  if (await readManifest(dir) || !overwritten) return;
  throw new InputError(`${overwritten}: a new campaign would overwrite this file; choose another folder`);
}

export function writeManifest(dir: string, state: Partial<Manifest> = {}): Promise<void> {
  return writeFileSafely(join(dir, MANIFEST_FILE), JSON.stringify({ format: STORE_FORMAT, ...state }) + "\n");
}

/** Undefined if there is no such file. */
export function sizeOf(file: string): number | undefined {
  try {
    return Deno.statSync(file).size;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw new InputError(`${file}: cannot be read: ${causeOf(error)}`);
  }
}

export async function readIfPresent(file: string): Promise<string | undefined> {
  try {
    return await Deno.readTextFile(file);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw new InputError(`${file}: cannot be read: ${causeOf(error)}`);
  }
}

export async function removeIfPresent(path: string): Promise<void> {
  try {
    await Deno.remove(path, { recursive: true });
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** The system's words for an error, less the call and the path that Deno appends. */
export function causeOf(error: unknown): string {
  return (error as Error).message.replace(/ \(os error \d+\).*/s, "");
}
