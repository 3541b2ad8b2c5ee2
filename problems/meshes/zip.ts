import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from "../../libraries/zip.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { MAX_FILE_BYTES, MIB } from "../../files/text.ts";

/** A reader of an archive's files, by a path in any case. Each is held to its checksum. */
export async function openZip(bytes: Uint8Array): Promise<(path: string) => Promise<Uint8Array>> {
  function refuse(cause: Error): never {
    throw new InputError(`cut short, damaged or no zip archive: ${cause.message}`, { cause });
  }
  const fold = (path: string): string => path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
  const reader = new ZipReader(new Uint8ArrayReader(bytes), { useWebWorkers: false, checkSignature: true });
  const entries = await reader.getEntries().catch(refuse);
  return async (path) => {
    const entry = entries.find(({ filename }) => fold(filename) === fold(path));
    if (!entry || entry.directory) throw new InputError(`the archive holds no ${quote(path)}`);
    if (entry.uncompressedSize > MAX_FILE_BYTES) {
      throw new InputError(`${quote(path)} unpacks to more than the limit of ${MAX_FILE_BYTES / MIB} MiB`);
    }
    return await entry.getData(new Uint8ArrayWriter()).catch(refuse);
  };
}
