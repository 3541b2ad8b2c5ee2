import { Buffer } from "node:buffer";
import { randomBytes, timingSafeEqual } from "node:crypto";
import { InputError } from "../../planner/model/input_error.ts";
import { readIfPresent } from "../store/folder.ts";
import { writeFileSafely } from "../../files/output.ts";

export const WORKER_TOKEN_FILE = "token";
export const READ_TOKEN_FILE = "read-token";

/** Reads a token file, or makes one. Tokens last, so that workers and browsers outlive a restart. */
export async function ensureToken(file: string): Promise<string> {
  const token = (await readIfPresent(file))?.trim();
  if (!token) {
    const fresh = randomBytes(32).toString("hex");
    await writeFileSafely(file, fresh + "\n", 0o600);
    return fresh;
  }
  if (!/^[\w.~+/=-]{16,}$/.test(token)) {
    throw new InputError(`${file}: not a token of 16 or more letters and digits; remove it to get a new one`);
  }
  // A copy of the folder may have lost the mode.
  if (((await Deno.stat(file)).mode ?? 0) & 0o077) await Deno.chmod(file, 0o600);
  return token;
}

/** A test for one token, whose time says nothing of how near a guess was. */
export function tokenMatcher(token: string): (given: string | undefined) => boolean {
  const wanted = Buffer.from(token);
  return (given = "") => {
    const bytes = Buffer.from(given);
    return bytes.length === wanted.length && timingSafeEqual(bytes, wanted);
  };
}
