import { Buffer } from "node:buffer";
import { InputError } from "../../../planner/model/input_error.ts";
import { checkSchema } from "../../../files/document.ts";
import { labelErrors, quote } from "../../../files/file_error.ts";
import { parseJson } from "../../../files/json.ts";
import { decodeText } from "../../../files/text.ts";
import { decodeMeshopt } from "./compression.ts";
import { type Gltf, gltfSchema } from "./schema.ts";
import { fromVersion1 } from "./version_1.ts";

/** Extensions that are read, or that change only how a surface looks. */
const UNDERSTOOD =
  /^(KHR|EXT|MSFT)_(materials?_|textures?_|lights_|techniques?_|animation_|node_|xmp|draco_mesh_|mesh_quantization|meshopt_|mesh_gpu_instancing)/;

const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;

type ListName = "scenes" | "nodes" | "meshes" | "skins" | "accessors" | "bufferViews" | "buffers";

/** A .gltf or .glb file. Its buffers are read as they are asked for, so its images need not be there. */
export class GltfFile {
  readonly json: Gltf;
  /** The accessors that were read, since many primitives and nodes may share one. */
  readonly decoded = new Map<number, Float64Array>();
  readonly #binary?: Uint8Array;
  readonly #buffers = new Map<number, Promise<Uint8Array>>();

  constructor(bytes: Uint8Array, readonly readBeside: (name: string) => Promise<Uint8Array>) {
    const chunks = Buffer.from(bytes.subarray(0, 4)).toString() === "glTF" ? splitGlb(bytes) : undefined;
    const text = decodeText(chunks?.get(JSON_CHUNK) ?? bytes, "its JSON", { lenient: true });
    const value = parseJson(text, "its JSON");
    this.json = checkSchema(gltfSchema, asVersion2(value), "");
    this.#binary = chunks?.get(BINARY_CHUNK);
    const unread = this.json.extensionsRequired.find((name) => !UNDERSTOOD.test(name));
    if (unread) throw new InputError(`needs the extension ${quote(unread)}; export it without`);
  }

  entry<List extends ListName>(list: List, index: number): Gltf[List][number] {
    const found = this.json[list][index];
    if (!found) throw new InputError(`${list}[${index}] is not in the file`);
    return found;
  }

  async view(index: number): Promise<Uint8Array> {
    const view = this.entry("bufferViews", index);
    const packed = view.extensions?.EXT_meshopt_compression ?? view.extensions?.KHR_meshopt_compression;
    const { buffer, byteOffset, byteLength } = packed ?? view;
    if (!this.#buffers.has(buffer)) {
      this.#buffers.set(buffer, labelErrors(`buffers[${buffer}]`, () => this.#readBuffer(buffer)));
    }
    const bytes = (await this.#buffers.get(buffer)!).subarray(byteOffset, byteOffset + byteLength);
    if (bytes.length < byteLength) {
      throw new InputError(`cut short: bufferViews[${index}] runs past its buffer`);
    }
    return packed ? decodeMeshopt(bytes, packed) : bytes;
  }

  #readBuffer(index: number): Uint8Array | Promise<Uint8Array> {
    const { uri } = this.entry("buffers", index);
    if (uri === undefined) {
      if (index > 0 || !this.#binary) throw new InputError("has no data");
      return this.#binary;
    }
    const inline = /^data:[^,]*;base64,/.exec(uri);
    if (inline) return Buffer.from(uri.slice(inline[0].length), "base64");
    if (/^\w{2,}:/.test(uri)) {
      throw new InputError(`${quote(uri)} is no file; put the buffer beside the model`);
    }
    // Not every exporter escapes a percent sign.
    const unescape = (escapes: string): string => Buffer.from(escapes.replaceAll("%", ""), "hex").toString();
    return this.readBeside(uri.replace(/(%[\da-f]{2})+/gi, unescape));
  }
}

function asVersion2(value: unknown): unknown {
  const version = Object(value).asset?.version, [major] = String(version).split(".");
  if (version === undefined) throw new InputError("is not glTF: it has no asset.version");
  if (major === "1") return fromVersion1(value);
  if (major === "2") return value;
  throw new InputError(`is glTF ${quote(version)}, which is not read; export it as glTF 2`);
}

/** The first chunk of each type. */
function splitGlb(bytes: Uint8Array): Map<number, Uint8Array> {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
    chunks = new Map<number, Uint8Array>();
  if (data.length >= 8 && data.readUInt32LE(4) !== 2) {
    throw new InputError(`is binary glTF ${data.readUInt32LE(4)}, which is not read; export it as glTF 2`);
  }
  if (data.length < 20 || data.readUInt32LE(8) > data.length) {
    throw new InputError(`cut short: it ends after ${data.length} bytes`);
  }
  for (let at = 12; at + 8 <= data.length; at += 8 + data.readUInt32LE(at)) {
    const type = data.readUInt32LE(at + 4);
    if (!chunks.has(type)) chunks.set(type, data.subarray(at + 8, at + 8 + data.readUInt32LE(at)));
  }
  return chunks;
}
