import type { Claim, SyncReply, WorkerInfo } from "../protocol/mod.ts";
import { type Task, taskKey } from "../store/task.ts";

/** How long a silent worker stays in the list, so that its last sign of life can be seen. */
const LISTED_SECONDS = 600;

/** A worker process, as the coordinator knows it. */
export interface Holder {
  info: WorkerInfo;
  /** `silent`: its leases have expired. `gone`: it has left, or has been told that the campaign is over. */
  state: "live" | "silent" | "gone";
  seenAt: number;
  finished: number;
  claims: Map<string, Claim>;
  /** Its latest request, and the reply to give again if that is repeated. */
  sequence: number;
  reply?: Promise<SyncReply>;
}

/** Who holds which task. Leases live in memory: after a restart, workers say what they hold. */
export class Leases {
  /** Of the live workers. */
  threads = 0;
  workers = 0;
  #holders = new Map<string, Holder>();
  #owners = new Map<string, Holder>();
  #prefix = crypto.randomUUID().slice(0, 8);
  #issued = 0;
  /** Seconds for which the coordinator has been listening. Its own pauses do not count against a worker. */
  #clock = 0;

  constructor(readonly seconds: number) {}

  get size(): number {
    return this.#owners.size;
  }

  get clock(): number {
    return this.#clock;
  }

  holders(): Holder[] {
    return [...this.#holders.values()];
  }

  /** Any request renews all of a worker's leases. */
  checkIn(info: WorkerInfo): Holder {
    const holder = this.#holders.get(info.id) ??
      { info, state: "silent", seenAt: 0, finished: 0, claims: new Map(), sequence: -1 };
    this.#holders.set(info.id, holder);
    holder.seenAt = this.#clock;
    if (holder.state === "silent") this.#setState(holder, "live");
    return holder;
  }

  checkOut(holder: Holder): void {
    this.#setState(holder, "gone");
  }

  isLeased(task: Task): boolean {
    return this.#owners.has(taskKey(task));
  }

  /** The fence: true only for the current lease of the task, in the hands of its holder. */
  holds(holder: Holder, claim: Claim): boolean {
    return holder.claims.get(taskKey(claim))?.lease === claim.lease;
  }

  /** Leases a free task, under a new id or under the one that its worker has from before. */
  grant(holder: Holder, { cellId, seed }: Task, lease = `${this.#prefix}-${++this.#issued}`): Claim {
    const claim = { lease, cellId, seed };
    const key = taskKey(claim);
    holder.claims.set(key, claim);
    this.#owners.set(key, holder);
    return claim;
  }

  release(task: Task): void {
    const key = taskKey(task);
    this.#owners.get(key)?.claims.delete(key);
    this.#owners.delete(key);
  }

  /** Moves the clock on, and returns the tasks of the workers that have now been silent too long. */
  expire(elapsedSeconds: number): [WorkerInfo, Claim[]][] {
    this.#clock += elapsedSeconds;
    const lost: [WorkerInfo, Claim[]][] = [];
    for (const [id, holder] of this.#holders) {
      const silence = this.#clock - holder.seenAt;
      if (silence > this.seconds + LISTED_SECONDS) this.#holders.delete(id);
      if (holder.state !== "live" || silence <= this.seconds) continue;
      this.#setState(holder, "silent");
      const claims = [...holder.claims.values()];
      for (const claim of claims) this.release(claim);
      lost.push([holder.info, claims]);
    }
    return lost;
  }

  #setState(holder: Holder, state: Holder["state"]): void {
    const change = +(state === "live") - +(holder.state === "live");
    this.workers += change;
    this.threads += change * holder.info.threads;
    holder.state = state;
  }
}
