import { InputError } from "../planner/model/input_error.ts";
import { showOddSpaces } from "./odd_spaces.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is a file, not a folder",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
};

/** What the system said about a file, in the user's terms. */
export function fileError(path: string, action: "read" | "write", error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code, message } = error as { code?: string; message: string };
  return new InputError(`${path}: cannot ${action}: ${CAUSES[code ?? ""] ?? message}`, { cause: error });
}

/** Puts `label` before the message of any InputError that `work` raises. */
export async function labelErrors<T>(label: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw labelled(label, error);
  }
}

export function labelErrorsSync<T>(label: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw labelled(label, error);
  }
}

function labelled(label: string, error: unknown): unknown {
  if (error instanceof InputError) error.message = `${label}: ${error.message}`;
  return error;
}

/** A user's value as a message shows it: quoted, on one line, and short. */
export function quote(value: unknown): string {
  const text = typeof value === "number" ? String(value) : JSON.stringify(value) ?? "nothing";
  return showOddSpaces(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
