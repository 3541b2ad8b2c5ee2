import { dirname, join } from "node:path";
import { InputError } from "../../planner/input_error.ts";
import { fileError } from "./file_error.ts";

/** Fails now, before any work is done, if {@link writeFileSafely} would fail later. Changes nothing. */
export async function checkWritable(path: string): Promise<void> {
  try {
    const { target, existing } = await inspect(path);
    if (existing && !existing.isFile) return;
    const probe = temporaryBeside(target);
    await Deno.writeFile(probe, new Uint8Array(), { createNew: true });
    await Deno.remove(probe);
  } catch (error) {
    throw fileError(path, "write", error);
  }
}

/** Writes the whole file or leaves the old one as it was. Links and permissions are kept. */
export async function writeFileSafely(path: string, content: string | Uint8Array): Promise<void> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  let temporary: string | undefined;
  try {
    const { target, existing } = await inspect(path);
    // A rename would replace a device or a pipe instead of feeding it.
    if (existing && !existing.isFile) return await Deno.writeFile(path, bytes);
    temporary = temporaryBeside(target);
    {
      using file = await Deno.open(temporary, { write: true, createNew: true });
      if (existing?.mode && Deno.build.os !== "windows") await Deno.chmod(temporary, existing.mode & 0o777);
      for (let done = 0; done < bytes.length;) done += await file.write(bytes.subarray(done));
      await file.sync();
    }
    await Deno.rename(temporary, target);
  } catch (error) {
    if (temporary) await Deno.remove(temporary).catch(() => {});
    throw fileError(path, "write", error);
  }
}

/** Whether two paths lead to one existing file, through links or not. */
export async function isSameFile(first: string, second: string): Promise<boolean> {
  try {
    const [a, b] = await Promise.all([Deno.stat(first), Deno.stat(second)]);
    return a.ino
      ? a.ino === b.ino && a.dev === b.dev
      : await Deno.realPath(first) === await Deno.realPath(second);
  } catch {
    return false;
  }
}

async function inspect(path: string): Promise<{ target: string; existing?: Deno.FileInfo }> {
  if (path === "") throw new InputError("the name of the file to write is empty");
  const existing = await Deno.stat(path).catch((error) => {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  });
  if (existing?.isDirectory || path.endsWith("/")) {
    throw new InputError(`${path}: cannot write: it is a folder`);
  }
  if (!existing) return { target: path };
  if (!existing.isFile) return { target: path, existing };
  // A rename needs no right to the file itself, but a read-only file is meant to stay.
  (await Deno.open(path, { write: true })).close();
  return { target: await Deno.realPath(path), existing };
}

function temporaryBeside(path: string): string {
  return join(dirname(path), `.harrier-${crypto.randomUUID()}.tmp`);
}
