import { Buffer } from "node:buffer";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { SYNC_ROUTE, type SyncReply, type SyncRequest } from "../../coordinator/protocol/mod.ts";
import { type Task, taskKey } from "../../coordinator/store/task.ts";
import type { Random } from "../../planner/sampling/random.ts";

const MISHAPS = [
  "requests dropped",
  "replies dropped",
  "requests repeated at once",
  "requests repeated late",
] as const;
/** The chance of each mishap, for each request. */
const MISHAP_CHANCE = 0.05;
const LATEST_REPEAT_MS = 3000;

/** Stands between workers and their coordinator on loopback, and loses and repeats what they say. */
export class FaultyProxy {
  /** The coordinator's URL. */
  upstream = "";
  /**
   * How many different tasks may have reached workers so far. Those beyond it are cut from the replies, which
   * hands them back. This spreads a small campaign over all the faults, on a machine of any speed.
   */
  ration = 0;
  readonly granted = new Set<string>();
  /** The tasks whose results the coordinator has called durable. */
  readonly acknowledged = new Set<string>();
  /** Called as results go to the coordinator. */
  onResults = () => {};
  onRationSpent = () => {};
  readonly #closed = new AbortController();
  readonly #server = createServer((request, response) => {
    this.#serve(request, response).catch(() => response.destroy());
  });

  constructor(private random: Random, private count: (event: string) => void) {}

  async listen() {
    await new Promise<void>((resolve) => this.#server.listen(0, "127.0.0.1", resolve));
    return `http://127.0.0.1:${(this.#server.address() as { port: number }).port}`;
  }

  async #serve(request: IncomingMessage, response: ServerResponse) {
    const body = await buffer(request);
    const mishap = MISHAPS[Math.floor(this.random.uniform() / MISHAP_CHANCE)];
    if (mishap) this.count(mishap);
    if (mishap === "requests dropped") return response.destroy();
    if (mishap?.startsWith("requests repeated")) {
      const wait = mishap === "requests repeated late" ? this.random.below(LATEST_REPEAT_MS) : 0;
      delay(wait, undefined, { signal: this.#closed.signal }).then(() => this.#forward(request, body)).catch(
        () => {},
      );
    }
    const { status, text, reply } = await this.#forward(request, body);
    if (mishap === "replies dropped") return response.destroy();
    response.writeHead(status).end(
      reply ? JSON.stringify({ ...reply, tasks: reply.tasks.filter(this.#admit) }) : text,
    );
  }

  async #forward({ method, url, headers }: IncomingMessage, body: Buffer) {
    const results = url === SYNC_ROUTE ? (JSON.parse(body.toString()) as SyncRequest).results : [];
    if (results.length > 0) this.onResults();
    if (method === "PUT") this.count("pieces of long paths sent");
    const response = await fetch(this.upstream + url, {
      method,
      headers: { Authorization: headers.authorization! },
      body: method === "GET" ? undefined : new Uint8Array(body),
      signal: this.#closed.signal,
    });
    const text = await response.text();
    const reply: SyncReply | undefined = url === SYNC_ROUTE && response.ok ? JSON.parse(text) : undefined;
    for (const result of results) {
      if (reply && !reply.resend.includes(result.lease)) this.acknowledged.add(taskKey(result));
    }
    return { status: response.status, text, reply };
  }

  #admit = (task: Task) => {
    if (this.granted.size < this.ration) this.granted.add(taskKey(task));
    if (this.granted.size >= this.ration) this.onRationSpent();
    return this.granted.has(taskKey(task));
  };

  async [Symbol.asyncDispose]() {
    this.#closed.abort();
    const closed = new Promise((resolve) => this.#server.close(resolve));
    this.#server.closeAllConnections();
    await closed;
  }
}
