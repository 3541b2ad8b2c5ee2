import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { decodeText } from "../../files/text.ts";
import { checkGridSize } from "./grid.ts";

/** Pixels are counted row by row from the top left. */
export interface Image {
  columns: number;
  rows: number;
  /** The mean of a pixel's colours, from 0 for black to 1 for white. NaN if it is not wholly opaque. */
  shade(pixel: number): number;
}

/** A PNG, or a PGM or PPM in text or binary, told apart by content. */
export function decodeImage(bytes: Uint8Array): Image | Promise<Image> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = buffer.toString("latin1", 0, 4);
  if (start === "\x89PNG") return decodePng(buffer);
  if (/^P[56]/.test(start)) return decodeNetpbm(buffer);
  if (/P\0?[23]/.test(buffer.toString("latin1", 0, 6))) {
    return decodeNetpbm(Buffer.from(decodeText(bytes, "its content", { lenient: true })));
  }
  throw new InputError("a map's image must be a PGM or PNG file; convert it to one");
}

async function decodePng(buffer: Buffer): Promise<Image> {
  if (buffer.length >= 24) checkGridSize(buffer.readUInt32BE(16), buffer.readUInt32BE(20));
  const { PNG } = await import("../../libraries/pngjs.ts");
  try {
    const { width, height, depth, data } = PNG.sync.read(buffer, { skipRescale: buffer[24] === 16 });
    checkPngLength(buffer);
    const white = depth === 16 ? 65535 : 255;
    const shade = (pixel: number): number =>
      data[4 * pixel + 3] < white
        ? NaN
        : (data[4 * pixel] + data[4 * pixel + 1] + data[4 * pixel + 2]) / (3 * white);
    return { columns: width, rows: height, shade };
  } catch (cause) {
    throw new InputError(`cut short or damaged: ${(cause as Error).message}`, { cause });
  }
}

/** The library makes up the rows that the pixel data of a PNG lacks, unless it is interlaced. */
function checkPngLength(png: Buffer): void {
  const [depth, colourType, , , isInterlaced] = png.subarray(24, 29);
  if (isInterlaced) return;
  const channels = [1, 0, 3, 1, 2, 0, 4][colourType];
  const expected = png.readUInt32BE(20) * (1 + Math.ceil(png.readUInt32BE(16) * channels * depth / 8));
  const pieces: Buffer[] = [];
  for (let at = 8; at + 12 <= png.length; at += 12 + png.readUInt32BE(at)) {
    if (png.toString("latin1", at + 4, at + 8) !== "IDAT") continue;
    pieces.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  const { length } = inflateSync(Buffer.concat(pieces), { maxOutputLength: 2 * expected });
  if (length < expected) throw new Error(`its pixels take ${expected} bytes, but it has ${length}`);
}

const GAP = String.raw`(?:\s|#[^\n\r]*[\n\r])+`;
/** One white-space character ends the header, after any comment. */
const NETPBM_HEADER = new RegExp(String.raw`^P([2356])${GAP}(\d+)${GAP}(\d+)${GAP}(\d+)(?:#[^\n\r]*)?\s`);

function decodeNetpbm(buffer: Buffer): Image {
  const header = NETPBM_HEADER.exec(buffer.toString("latin1", 0, 2 ** 16));
  if (!header) throw new InputError("its header must give a width, a height and the value of white");
  const [form, columns, rows, white] = header.slice(1).map(Number);
  checkGridSize(columns, rows);
  if (white < 1 || white > 65535) throw new InputError(`white must be from 1 to 65535, not ${white}`);
  const channels = form % 3 === 0 ? 3 : 1, count = columns * rows * channels;
  let body = buffer.subarray(header[0].length);
  if (
    form > 3 && header[0].endsWith("\r") && body[0] === 0x0a && body.length > count * (white > 255 ? 2 : 1)
  ) {
    body = body.subarray(1);
  }
  const samples = form > 3 ? binarySamples(body, white) : textSamples(body);
  if (samples.length < count || (form <= 3 && samples.length > count)) {
    throw new InputError(
      `cut short or damaged: ${columns} x ${rows} pixels take ${count} values, but it has ${samples.length}`,
    );
  }
  for (let at = 0; at < count; at++) {
    if (samples[at] > white) throw new InputError(`holds the value ${samples[at]}, but white is ${white}`);
  }
  const shade = channels === 1
    ? (pixel: number): number => samples[pixel] / white
    : (pixel: number): number =>
      (samples[3 * pixel] + samples[3 * pixel + 1] + samples[3 * pixel + 2]) / (3 * white);
  return { columns, rows, shade };
}

function binarySamples(body: Uint8Array, white: number): ArrayLike<number> {
  if (white < 256) return body;
  return new Uint16Array(body.length >> 1).map((_, at) => 256 * body[2 * at] + body[2 * at + 1]);
}

function textSamples(body: Buffer): ArrayLike<number> {
  const text = body.toString("utf8").replace(/#.*/g, "");
  const stray = /[^\d\s]\S*/.exec(text);
  if (stray) throw new InputError(`expected whole numbers for its pixels, got ${quote(stray[0])}`);
  const samples = new Float32Array((text.length + 1) >> 1);
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const from = at;
    for (let digit; (digit = text.charCodeAt(at) - 48) >= 0 && digit < 10; at++) {
      samples[count] = 10 * samples[count] + digit;
    }
    if (at > from) count++;
  }
  return samples.subarray(0, count);
}
