/// <reference lib="dom" />
import type { Screen, Status } from "./page_types.ts";

const RETRY_MS = 1500;
const SILENCE_MS = 15_000;

export interface FeedListener {
  onScreen(screen: Screen): void;
  onStatus(status: Status): void;
  onLost(): void;
}

/**
 * One page's stream of updates. It reconnects by itself, since EventSource gives up after an error status
 * and does not notice a dead tunnel. Each connection starts with the whole page, so nothing is missed.
 */
export class Feed {
  #source?: EventSource;
  #timer?: ReturnType<typeof setTimeout>;
  #query = "";
  readonly #listener: FeedListener;

  constructor(listener: FeedListener) {
    this.#listener = listener;
    // A browser allows six connections to a host, which background tabs would use up.
    document.addEventListener("visibilitychange", () => document.hidden ? this.#close() : this.#connect());
  }

  watch(query: string): void {
    this.#query = query;
    this.#connect();
  }

  #connect(): void {
    this.#close();
    const source = this.#source = new EventSource(`api/events?${this.#query}`);
    source.addEventListener("screen", ({ data }) => {
      this.#listener.onScreen(JSON.parse(data));
      if (document.hidden) this.#close();
    });
    source.addEventListener("status", ({ data }) => {
      this.#expectNews();
      this.#listener.onStatus(JSON.parse(data));
    });
    source.addEventListener("error", () => this.#lose());
    this.#expectNews();
  }

  #expectNews(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#lose(), SILENCE_MS);
  }

  #lose(): void {
    this.#close();
    this.#listener.onLost();
    this.#timer = setTimeout(() => this.#connect(), RETRY_MS);
  }

  #close(): void {
    clearTimeout(this.#timer);
    this.#source?.close();
  }
}
