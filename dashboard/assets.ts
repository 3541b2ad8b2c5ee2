import { createHash } from "node:crypto";
import { stripTypeScriptTypes } from "node:module";
import { posix } from "node:path";
import { init, parse } from "../libraries/es_module_lexer.ts";
import { Hono } from "../libraries/hono.ts";
import { VENDOR_FILES, VENDOR_MODULES } from "./vendor_files.ts";

// An asset is named by its path in the project, or by a key of VENDOR_FILES, and served at /assets/NAME.
const ROOT = new URL("../", import.meta.url);
const PROJECT_ASSET =
  /^(dashboard|coordinator|experiments|files|planner|problems|proteins)(\/[\w-]{1,80}){1,8}\.(ts|css|svg)$/;
const MEDIA_TYPES: Record<string, string> = { ".css": "text/css", ".svg": "image/svg+xml" };

/** The text of an asset as a browser needs it. Modules have no types, and import by relative URL only. */
export function readAsset(name: string): Promise<string> {
  return translate(name, (target) => `./${posix.relative(posix.dirname(name), target)}`);
}

interface Asset {
  text: string;
  etag: string;
}

const assets = new Map<string, Asset>();

async function cachedAsset(name: string): Promise<Asset> {
  if (!assets.has(name)) {
    const text = await readAsset(name);
    assets.set(name, { text, etag: `"${createHash("sha256").update(text).digest("base64url")}"` });
  }
  return assets.get(name)!;
}

/** Readies `entry` and all that it imports statically, and names them, so that a page can ask for all at once. */
export async function prepareModules(entry: string): Promise<string[]> {
  const names = new Set([entry]);
  for (const name of names) {
    for (const { specifier, type } of parse((await cachedAsset(name)).text, name)[0]) {
      if (specifier && type !== "dynamic") names.add(resolveImport(specifier, name));
    }
  }
  return [...names];
}

/** `GET /assets/NAME`. Mount it with `app.route("/", assetRoutes())`. */
export function assetRoutes(): Hono {
  return new Hono().get("/assets/*", async (context) => {
    const name = context.req.path.slice("/assets/".length);
    const asset = await cachedAsset(name).catch((error) => {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    });
    if (!asset) return context.notFound();
    const { text, etag } = asset;
    const headers = { "ETag": etag, "Cache-Control": "no-cache" };
    if (context.req.header("If-None-Match")?.endsWith(etag)) return context.body(null, 304, headers);
    const type = MEDIA_TYPES[posix.extname(name)] ?? "text/javascript";
    return context.body(text, 200, { ...headers, "Content-Type": `${type}; charset=utf-8` });
  });
}

/**
 * For a page with no server: an import map whose data URLs hold `entry` and all that it imports statically.
 * A module script then starts it with `import "ENTRY"`. The JSON is safe inside a script element.
 */
export async function inlineImportMap(entry: string): Promise<string> {
  const imports: Record<string, string> = {};
  const wanted = new Set([entry]);
  for (const name of wanted) {
    const text = await translate(name, (target, lazy) => {
      if (!lazy) wanted.add(target);
      return target;
    });
    imports[name] = `data:text/javascript;base64,${new TextEncoder().encode(text).toBase64()}`;
  }
  return JSON.stringify({ imports });
}

function readSource(name: string): Promise<string> {
  if (Object.hasOwn(VENDOR_FILES, name)) return Deno.readTextFile(VENDOR_FILES[name]());
  if (PROJECT_ASSET.test(name)) return Deno.readTextFile(new URL(name, ROOT));
  throw new Deno.errors.NotFound(`${name} is not a browser asset`);
}

/** Strips types, which keeps every line and column in place, and passes each import through `rename`. */
async function translate(name: string, rename: (target: string, lazy: boolean) => string): Promise<string> {
  const source = await readSource(name);
  if (posix.extname(name) in MEDIA_TYPES) return source;
  let text = name.endsWith(".ts") ? stripTypeScriptTypes(source) : source;
  text = text.replace(/^\/\/# sourceMappingURL=.*$/m, "");
  await init();
  for (const { specifier, type, start, end } of parse(text, name)[0].toReversed()) {
    if (!specifier) continue;
    const lazy = type === "dynamic";
    const renamed = rename(resolveImport(specifier, name), lazy);
    // The span of a dynamic import's specifier takes in its quotes.
    text = text.slice(0, start) + (lazy ? JSON.stringify(renamed) : renamed) + text.slice(end);
  }
  return text;
}

function resolveImport(specifier: string, importer: string): string {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(importer), specifier);
  if (Object.hasOwn(VENDOR_MODULES, specifier)) return VENDOR_MODULES[specifier];
  throw new Deno.errors.NotFound(`${importer} imports ${specifier}, which is not served to browsers`);
}
