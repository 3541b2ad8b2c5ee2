import {
  type Claim,
  type Failure,
  INLINE_PATH_BYTES,
  MAX_BODY_BYTES,
  MAX_MESSAGE_LENGTH,
  PIECE_BYTES,
  type Report,
  type Upload,
} from "../coordinator/protocol/mod.ts";
import type { Outcome } from "./planning_thread.ts";

/** More than a report takes besides its path, or a failure with its message. */
const ITEM_BYTES = 8000;

/** Sends a long path piece by piece, and tries until it has. */
export type Uploader = (claim: Claim, upload: Upload, path: Uint8Array) => Promise<void>;

interface Item {
  claim: Claim;
  /** Absent while the path is being uploaded. */
  message?: Report | Failure;
  outcome: Outcome | Error;
}

export interface Batch {
  results: Report[];
  failures: Failure[];
  /** The tasks whose outcomes must wait for another request. */
  held: Claim[];
}

export const claimOf = ({ lease, cellId, seed }: Claim): Claim => ({ lease, cellId, seed });

/** Holds each outcome until the coordinator has acknowledged it. */
export class Outbox {
  #items = new Map<string, Item>();

  constructor(private uploader: Uploader, private onReady: () => void) {}

  get size(): number {
    return this.#items.size;
  }

  get hasReady(): boolean {
    return this.#items.values().some(({ message }) => message);
  }

  add(task: Claim, outcome: Outcome | Error): void {
    const item: Item = { claim: claimOf(task), outcome };
    this.#items.set(task.lease, item);
    const ready = (content: Pick<Report, "figures" | "path"> | Pick<Failure, "message">): void => {
      item.message = { ...item.claim, ...content };
      this.onReady();
    };
    if (outcome instanceof Error) return ready({ message: outcome.message.slice(0, MAX_MESSAGE_LENGTH) });
    const { figures, path } = outcome;
    if (!path || path.length <= INLINE_PATH_BYTES) {
      return ready({ figures, path: path?.toBase64() });
    }
    const upload = { upload: crypto.randomUUID(), pieces: Math.ceil(path.length / PIECE_BYTES) };
    this.uploader(item.claim, upload, path).then(
      () => ready({ figures, path: upload }),
      (error: Error) => this.#items.has(task.lease) && this.add(task, error),
    );
  }

  /** As much as one request holds, oldest first. */
  batch(): Batch {
    const batch: Batch = { results: [], failures: [], held: [] };
    let room = MAX_BODY_BYTES * 0.7;
    for (const { claim, message } of this.#items.values()) {
      if (!message || room < 0) batch.held.push(claim);
      else if ("message" in message) {
        batch.failures.push(message);
        room -= 2 * ITEM_BYTES;
      } else {
        batch.results.push(message);
        const { error, metrics } = message.figures;
        if (error || metrics) room -= 3 * JSON.stringify([error, metrics]).length;
        room -= ITEM_BYTES + (typeof message.path === "string" ? message.path.length : 0);
      }
    }
    return batch;
  }

  acknowledge({ results, failures }: Batch, resend: readonly string[]): void {
    for (const { lease } of [...results, ...failures]) {
      const item = this.#items.get(lease)!;
      this.#items.delete(lease);
      if (resend.includes(lease)) this.add(item.claim, item.outcome);
    }
  }
}
