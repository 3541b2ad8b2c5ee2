// Reads SQLite's write-ahead log: a header, then frames that each hold one page. SQLite itself stops at the
// first frame whose checksum is wrong, and drops every commit after it.
import { Buffer } from "node:buffer";

/** KV leaves SQLite's default. */
export const PAGE_BYTES = 4096;
const HEADER_BYTES = 32, FRAME_HEADER_BYTES = 24;
const FRAME_BYTES = FRAME_HEADER_BYTES + PAGE_BYTES;
const BIG_ENDIAN_MAGIC = 0x377f0683;

export interface Frame {
  /** The page's number in the database, from 1, and where the log has its content. */
  page: number;
  offset: number;
  commits: boolean;
  /** False if the frame, or one before it, does not match its checksum. */
  sound: boolean;
}

/** Zeros where the file is too short. */
export function readAt(file: Deno.FsFile, offset: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  file.seekSync(offset, Deno.SeekMode.Start);
  for (let done = 0, read; done < size && (read = file.readSync(bytes.subarray(done))); done += read);
  return bytes;
}

/** The frames of the log's present round, up to its last commit. Those of earlier rounds have another salt. */
export function readFrames(log: Deno.FsFile): Frame[] {
  const count = Math.floor((log.statSync().size - HEADER_BYTES) / FRAME_BYTES);
  const header = readAt(log, 0, HEADER_BYTES);
  const littleEndian = header.readUInt32BE(0) !== BIG_ENDIAN_MAGIC;
  let [first, second] = [0, 0];
  const add = (bytes: Buffer, start: number, end: number): void => {
    const words = new DataView(bytes.buffer, bytes.byteOffset);
    for (let at = start; at < end; at += 8) {
      first = first + words.getUint32(at, littleEndian) + second >>> 0;
      second = second + words.getUint32(at + 4, littleEndian) + first >>> 0;
    }
  };
  const matches = (bytes: Buffer, at: number): boolean =>
    bytes.readUInt32BE(at) === first && bytes.readUInt32BE(at + 4) === second;
  add(header, 0, 24);
  let sound = header.readUInt32BE(0) >>> 1 === BIG_ENDIAN_MAGIC >>> 1 && matches(header, 24);
  // A round starts at the first frame, which damage to the header may have reached too.
  const salt = sound ? header.subarray(16, 24) : readAt(log, HEADER_BYTES + FRAME_BYTES + 8, 8);
  const frames: Frame[] = [];
  for (let index = 0; index < count; index++) {
    const offset = HEADER_BYTES + index * FRAME_BYTES;
    const frame = readAt(log, offset, sound ? FRAME_BYTES : FRAME_HEADER_BYTES);
    if (sound) {
      add(frame, 0, 8);
      add(frame, FRAME_HEADER_BYTES, FRAME_BYTES);
      sound = matches(frame, 16);
    }
    if (!frame.subarray(8, 16).equals(salt)) {
      sound = false;
      continue;
    }
    const commits = frame.readUInt32BE(4) !== 0;
    frames.push({ page: frame.readUInt32BE(0), offset: offset + FRAME_HEADER_BYTES, commits, sound });
  }
  return frames.slice(0, frames.findLastIndex(({ commits }) => commits) + 1);
}

/** How many commits SQLite would drop. A crash can tear one, the last, which was never acknowledged. */
export function droppedCommits(path: string): number {
  let log: Deno.FsFile;
  try {
    log = Deno.openSync(path);
  } catch {
    return 0;
  }
  using _opened = log;
  return readFrames(log).filter(({ commits, sound }) => commits && !sound).length;
}
