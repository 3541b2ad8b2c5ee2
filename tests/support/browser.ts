import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";

const LAPTOP = { width: 1366, height: 850 };
export const PHONE = { width: 390, height: 844 };

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-pings",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
  // Software WebGL, for machines without a graphics card.
  "--enable-unsafe-swiftshader",
];

export interface PageOptions extends BrowserContextOptions {
  /** Console errors that the test provokes, such as the browser's own note of a refused connection. */
  expectedErrors?: RegExp;
}

function findChromium() {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  for (const path of folders.map((folder) => join(folder, "chromium"))) {
    try {
      if (Deno.statSync(path).isFile) return path;
    } catch {
      continue;
    }
  }
  throw new Error("chromium is not on PATH");
}

/** An inlined script's address is the whole script. */
function brief(text: string) {
  return text.replace(/base64,[\w+/=]+/g, "…");
}

function staysOnHost(address: string) {
  const { protocol, hostname } = new URL(address);
  return ["data:", "blob:", "file:"].includes(protocol) || ["127.0.0.1", "localhost"].includes(hostname);
}

/** Runs `body` on a page of real Chromium. A console error, an exception or a request off the host fails it. */
export async function withPage<T>(body: (page: Page) => Promise<T>, options: PageOptions = {}): Promise<T> {
  const { expectedErrors, ...contextOptions } = options;
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  const faults: string[] = [];
  try {
    const context = await browser.newContext({ viewport: LAPTOP, ...contextOptions });
    context.setDefaultTimeout(60_000);
    context.on("request", (request) => {
      if (!staysOnHost(request.url())) faults.push(`request off the host: ${request.url()}`);
    });
    context.on("weberror", (error) => faults.push(`exception: ${brief(error.error().stack ?? "")}`));
    context.on("console", (message) => {
      if (message.type() !== "error" || expectedErrors?.test(message.text())) return;
      faults.push(`console: ${message.text()} (${brief(message.location().url)})`);
    });
    const result = await body(await context.newPage()).catch((error) => {
      // A fault in the page is usually why the test then failed.
      throw faults.length > 0 ? new Error(faults.join("\n"), { cause: error }) : error;
    });
    assert.deepEqual(faults, []);
    return result;
  } finally {
    await browser.close();
  }
}

/** Serves `handler` on a free loopback port while `body` runs. */
export async function withServer<T>(
  handler: (request: Request) => Response | Promise<Response>,
  body: (url: string) => Promise<T>,
): Promise<T> {
  const stop = new AbortController();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, signal: stop.signal, onListen() {} }, handler);
  try {
    return await body(`http://127.0.0.1:${server.addr.port}/`);
  } finally {
    stop.abort();
    await server.finished;
  }
}
