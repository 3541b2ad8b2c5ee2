import {
  type Claim,
  PIECE_BYTES,
  PIECE_ROUTE,
  PROBLEM_ROUTE,
  SYNC_ROUTE,
  type SyncReply,
  syncReplySchema,
  type SyncRequest,
  type Upload,
} from "../coordinator/protocol/mod.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";

const SYNC_TIMEOUT_MS = 30_000;
const TRANSFER_TIMEOUT_MS = 300_000;
/** The coordinator has understood, and will answer the same next time. */
const REFUSALS = [401, 403, 404, 405, 409];

/** A request failed in a way that may pass. `answered` is true if the coordinator is there, but cannot store. */
export class Unavailable extends Error {
  constructor(message: string, readonly answered = false) {
    super(message);
  }
}

/** The pause before another try: it doubles, with jitter so that a cluster's workers do not return as one. */
export function backoffMs(failures: number): number {
  return Math.min(50 * 2 ** failures, 5000) * (0.5 + Math.random() / 2);
}

export interface ConnectionOptions {
  /** PEM certificates to trust besides the public authorities. */
  certificates?: string;
  /** Obey `http_proxy`, `https_proxy`, `all_proxy` and `no_proxy`. */
  useProxy?: boolean;
}

/** Goes straight to the coordinator unless asked otherwise: clusters set a proxy, which would see the token. */
export function connectTo(url: string, { certificates, useProxy }: ConnectionOptions = {}): Deno.HttpClient {
  const options = { caCerts: certificates ? [certificates] : [] };
  if (useProxy) return Deno.createHttpClient(options);
  if (Deno.permissions.querySync({ name: "env", variable: "NO_PROXY" }).state === "granted") {
    // Deno has no option for this, but reads the variable as it makes a client. Its star covers no IP address.
    const before = Deno.env.get("NO_PROXY");
    Deno.env.set("NO_PROXY", "*,0.0.0.0/0,::/0");
    try {
      return Deno.createHttpClient(options);
    } finally {
      before === undefined ? Deno.env.delete("NO_PROXY") : Deno.env.set("NO_PROXY", before);
    }
  }
  // A fixed TCP address outranks the variables too. It cannot carry TLS, which hides the token from a proxy.
  const { protocol, hostname, port } = new URL(url);
  const proxy = { transport: "tcp", hostname, port: Number(port || 80) } as const;
  return Deno.createHttpClient(protocol === "http:" ? { proxy } : options);
}

/** Makes single requests of a coordinator. Each throws Unavailable, or InputError for a refusal. */
export class Client {
  constructor(readonly url: string, private token: string, private http: Deno.HttpClient = connectTo(url)) {}

  async sync(request: SyncRequest, signal: AbortSignal): Promise<SyncReply> {
    const init = { method: "POST", body: JSON.stringify(request) };
    const { data } = syncReplySchema.safeParse(await this.#send(SYNC_ROUTE, init, signal, SYNC_TIMEOUT_MS));
    if (!data) throw new Unavailable(`${this.url} does not answer as a Harrier coordinator`);
    return data;
  }

  async problem(modelHash: string, signal: AbortSignal): Promise<Problem> {
    return await this.get(`${PROBLEM_ROUTE}/${modelHash}`, signal) as Problem;
  }

  /** A JSON document, which may be large. */
  get(route: string, signal: AbortSignal): Promise<unknown> {
    return this.#send(route, {}, signal, TRANSFER_TIMEOUT_MS);
  }

  piece(
    { cellId, seed }: Claim,
    { upload }: Upload,
    path: Uint8Array,
    index: number,
    signal: AbortSignal,
  ): Promise<unknown> {
    const init = { method: "PUT", body: path.slice(index * PIECE_BYTES, (index + 1) * PIECE_BYTES) };
    return this.#send(`${PIECE_ROUTE}/${cellId}/${seed}/${upload}/${index}`, init, signal, SYNC_TIMEOUT_MS);
  }

  async #send(route: string, init: RequestInit, signal: AbortSignal, timeoutMs: number): Promise<unknown> {
    const attempt = new AbortController();
    const abort = (): void => attempt.abort(new Error("no answer in time"));
    const timer = setTimeout(abort, signal.aborted ? 0 : timeoutMs);
    signal.addEventListener("abort", abort);
    try {
      const response = await fetch(this.url + route, {
        ...init,
        headers: { Authorization: `Bearer ${this.token}` },
        redirect: "manual",
        client: this.http,
        signal: attempt.signal,
      });
      const text = await response.text();
      if (response.ok) return text && JSON.parse(text);
      const message = `${this.url}: ${text.trim().split("\n")[0].slice(0, 400)} (${response.status})`;
      if (REFUSALS.includes(response.status)) throw new InputError(message);
      throw new Unavailable(message, response.status === 507);
    } catch (error) {
      if (error instanceof InputError || error instanceof Unavailable) throw error;
      const { message } = ((error as Error).cause ?? error) as Error;
      const cause = message.replace(/^error sending request.*?\): /, "");
      if (/invalid peer certificate/.test(cause)) {
        throw new InputError(`${this.url}: ${cause}; see --ca-file`);
      }
      throw new Unavailable(`${this.url} cannot be reached: ${cause}`);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
    }
  }
}
