import { Hono, HTTPException } from "../../libraries/hono.ts";
import { hostname } from "node:os";
import { join } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import { checkHostAndOrigin, isLoopback, limitBody, requireReadToken } from "./access.ts";
import { MAX_BODY_BYTES } from "../protocol/mod.ts";
import { StoreError } from "../store/damage.ts";
import { causeOf, readIfPresent } from "../store/folder.ts";
import { ensureToken, READ_TOKEN_FILE } from "./tokens.ts";

export const DEFAULT_PORT = 8470;
export const LOOPBACK = "127.0.0.1";

export interface ServerOptions {
  host?: string;
  /** When absent: the preferred port if it is free, else any. */
  port?: number;
  tlsCert?: string;
  tlsKey?: string;
  allowHost?: string[];
}

export interface Server {
  url: string;
  /** True while an event stream is open. */
  isWatched(): boolean;
  /** Also cuts the responses that are still streaming. */
  close(): Promise<void>;
}

export interface Routes {
  dashboard?: Hono;
  /** They check the workers' token themselves. */
  workers?: Hono;
}

/** Serves an app: open on loopback, and elsewhere behind the read-only token kept in `dir`. */
export function serveDashboard(app: Hono, options: ServerOptions, dir?: string): Promise<Server> {
  return serve({ dashboard: app }, options, dir);
}

const answerError: Parameters<Hono["onError"]>[0] = (error, c) => {
  if (error instanceof HTTPException) return error.getResponse();
  if (error instanceof StoreError) return c.text(`${error.message}\n`, 500);
  console.error(error);
  return c.text("Internal error\n", 500);
};

/** The routes behind every check that the address calls for. */
export async function guardedApp(
  { dashboard, workers }: Routes,
  { host = LOOPBACK, allowHost = [] }: ServerOptions,
  dir?: string,
): Promise<Hono> {
  const app = new Hono().onError(answerError);
  app.use(checkHostAndOrigin(host, allowHost));
  if (workers) app.route("/", workers);
  if (!isLoopback(host)) {
    if (dir === undefined) {
      throw new InputError(`--host ${host}: with no campaign folder, only loopback is served`);
    }
    app.route("/", requireReadToken(await ensureToken(join(dir, READ_TOKEN_FILE))));
  }
  if (dashboard) {
    dashboard.onError(answerError);
    app.use(limitBody(MAX_BODY_BYTES)).all("*", (c) => dashboard.fetch(c.req.raw, c.env));
  }
  return app;
}

export async function serve(
  routes: Routes,
  options: ServerOptions & { certificate?: Deno.TlsCertifiedKeyPem },
  dir?: string,
  preferredPort = DEFAULT_PORT,
): Promise<Server> {
  const { host = LOOPBACK, port } = options;
  const tls = options.certificate ?? await readCertificate(options);
  const app = await guardedApp(routes, options, dir);
  let streams = 0;
  const handle: Deno.ServeHandler = async (request, info) => {
    const response = await app.fetch(request, info);
    if (response.headers.get("content-type")?.startsWith("text/event-stream")) {
      streams++;
      info.completed.catch(() => {}).then(() => streams--);
    }
    return response;
  };
  const stop = new AbortController();
  const listen = (on: number): Deno.HttpServer<Deno.NetAddr> =>
    Deno.serve({ hostname: host, port: on, ...tls, signal: stop.signal, onListen() {} }, handle);
  let server: Deno.HttpServer<Deno.NetAddr>;
  try {
    try {
      server = listen(port ?? preferredPort);
    } catch (error) {
      if (port !== undefined || !(error instanceof Deno.errors.AddrInUse)) throw error;
      server = listen(0);
    }
  } catch (error) {
    const secured = tls ? ` with ${options.tlsCert} and ${options.tlsKey}` : "";
    throw new InputError(
      `cannot listen on ${host}, port ${port ?? preferredPort}${secured}: ${causeOf(error)}`,
    );
  }
  return {
    url: serverUrl(options, server.addr.port),
    isWatched: () => streams > 0,
    close(): Promise<void> {
      stop.abort();
      return server.finished;
    },
  };
}

/** The address by which others reach a server. */
export function serverUrl({ host = LOOPBACK, tlsCert }: ServerOptions, port: number): string {
  const name = host === "0.0.0.0" || host === "::" ? hostname() : host.includes(":") ? `[${host}]` : host;
  return `${tlsCert ? "https" : "http"}://${name}:${port}`;
}

export async function readCertificate(
  { tlsCert, tlsKey }: ServerOptions,
): Promise<Deno.TlsCertifiedKeyPem | undefined> {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (!tlsCert || !tlsKey) throw new InputError("--tls-cert and --tls-key go together");
  const [cert, key] = await Promise.all([tlsCert, tlsKey].map(async (file) => {
    const text = await readIfPresent(file);
    if (text?.includes("-----BEGIN")) return text;
    throw new InputError(`${file}: ${text === undefined ? "no such file" : "not in PEM format"}`);
  }));
  return { cert, key };
}
