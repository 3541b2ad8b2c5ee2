import { dirname, join } from "node:path";
import { InputError } from "../planner/model/input_error.ts";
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

type Content = string | Uint8Array | Iterable<string> | AsyncIterable<string>;

/**
 * Writes the whole file or leaves the old one as it was. Links are kept, and permissions unless `mode` is given.
 * Content too long for one string may come in pieces; an error that their source throws passes unchanged.
 */
export async function writeFileSafely(path: string, content: Content, mode?: number): Promise<void> {
  const refuse = (error: unknown): never => {
    throw fileError(path, "write", error);
  };
  const { target, existing } = await inspect(path).catch(refuse);
  if (existing && !existing.isFile) {
    // A rename would replace a device or a pipe instead of feeding it.
    using device = await Deno.open(path, { write: true }).catch(refuse);
    for await (const block of blocks(content)) await writeAll(device, block).catch(refuse);
    return;
  }
  const temporary = temporaryBeside(target);
  try {
    {
      using file = await Deno.open(temporary, { write: true, createNew: true, mode }).catch(refuse);
      // Some file systems have no permissions to set.
      if (existing?.mode && mode === undefined) {
        await Deno.chmod(temporary, existing.mode & 0o777).catch(() => {});
      }
      for await (const block of blocks(content)) await writeAll(file, block).catch(refuse);
    }
    await replaceDurably(temporary, target).catch(refuse);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    throw error;
  }
}

/** Gathers small pieces, since each write is a system call. */
async function* blocks(content: Content): AsyncGenerator<Uint8Array> {
  if (content instanceof Uint8Array) return yield content;
  const encoder = new TextEncoder();
  let pending = "";
  for await (const piece of typeof content === "string" ? [content] : content) {
    pending += piece;
    if (pending.length < 2 ** 16) continue;
    yield encoder.encode(pending);
    pending = "";
  }
  yield encoder.encode(pending);
}

export async function writeAll(file: Pick<Deno.FsFile, "write">, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += await file.write(bytes.subarray(done));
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

/** After a crash or a power cut the file has its old content or the draft's. */
export async function replaceDurably(draft: string, file: string): Promise<void> {
  await flush(draft);
  await Deno.rename(draft, file);
  // Not every file system can flush a folder.
  await flush(dirname(file)).catch(() => {});
}

async function flush(path: string): Promise<void> {
  using file = await Deno.open(path);
  await file.sync();
}
