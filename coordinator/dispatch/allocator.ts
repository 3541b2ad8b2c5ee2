import type { Attempts } from "./attempts.ts";
import type { Holder, Leases } from "./leases.ts";
import type { Claim, SyncRequest } from "../protocol/mod.ts";
import type { RunTable } from "../store/run_table.ts";
import type { Task } from "../store/task.ts";
import type { TaskQueue } from "./task_queue.ts";

/** A thread gets this much work in advance, which hides the round trip however short the tasks are. */
const BATCH_SECONDS = 2;
const MAX_BATCH = 512;

/** Decides which tasks a worker keeps and which it gets next. */
export class Allocator {
  #suspects: Task[] = [];
  /** Until when, by the leases' clock, some worker is known to have a thread with nothing to do. */
  #hungryUntil = -1;

  constructor(
    private queue: TaskQueue,
    private leases: Leases,
    private attempts: Attempts,
    private table: RunTable,
  ) {}

  /** Ends a task's lease, if it has one, and offers the task again. */
  giveBack(task: Task): void {
    this.leases.release(task);
    if (this.attempts.isSuspect(task)) this.#suspects.push(task);
    else this.queue.giveBack(task);
  }

  /** Makes the worker's leases agree with what it says it holds. Returns those it should abandon. */
  reconcile(holder: Holder, { started, queued }: SyncRequest): string[] {
    const drop: string[] = [];
    const kept = new Set<string>();
    for (const claim of [...started, ...queued]) {
      if (!this.queue.isOpen(claim)) drop.push(claim.lease);
      else if (!this.leases.isLeased(claim)) kept.add(this.leases.grant(holder, claim, claim.lease).lease);
      else if (this.leases.holds(holder, claim)) kept.add(claim.lease);
    }
    // A run that has lost its lease may go on, since it is ahead of its rival. One not begun may not, nor
    // may it wait here while another worker stands idle.
    const share = this.#waiting() === 0 && this.leases.clock < this.#hungryUntil;
    for (const { lease } of queued) if (share || !kept.has(lease)) drop.push(lease);
    for (const lease of drop) kept.delete(lease);
    for (const claim of holder.claims.values()) if (!kept.has(claim.lease)) this.giveBack(claim);
    return [...new Set(drop)];
  }

  /** A task for each idle thread, then a batch in advance that shrinks as the campaign runs out. */
  grant(holder: Holder, { idle, started, queued }: SyncRequest, nextSyncSeconds: number): Claim[] {
    const { threads, allowsPlanners = false } = holder.info;
    // A worker that finishes tasks faster than it can send their paths would run out of memory.
    if (started.length >= 3 * threads) return [];
    const granted: Claim[] = [];
    let task = idle > 0 ? this.#takeSuspect(holder) : undefined;
    while (granted.length < idle && (task ??= this.#takeFree(allowsPlanners))) {
      granted.push(this.leases.grant(holder, task));
      task = undefined;
    }
    // Others gain nothing by holding back for a worker that may not run what is left.
    const couldHelp = allowsPlanners || this.queue.missingOutside === 0;
    if (granted.length < idle && couldHelp) this.#hungryUntil = this.leases.clock + 2 * nextSyncSeconds;
    if (this.leases.clock < this.#hungryUntil) return granted;

    const fairShare = Math.floor(this.#waiting() * threads / (2 * Math.max(threads, this.leases.threads)));
    let room = Math.min(MAX_BATCH, fairShare) - queued.length;
    let seconds = queued.reduce(
      (left, claim) => left - this.#expectedSeconds(claim),
      BATCH_SECONDS * threads,
    );
    while (room-- > 0 && (task = this.#takeFree(allowsPlanners))) {
      seconds -= this.#expectedSeconds(task);
      if (!(seconds >= 0)) {
        this.queue.giveBack(task);
        break;
      }
      granted.push(this.leases.grant(holder, task));
    }
    return granted;
  }

  #waiting(): number {
    return Math.max(0, this.queue.missing - this.leases.size);
  }

  #expectedSeconds({ cellId }: Task): number {
    return this.table.meanSeconds(cellId) ?? Infinity;
  }

  #takeFree(outsideToo: boolean): Task | undefined {
    for (;;) {
      const task = this.queue.take(outsideToo);
      if (!task || !this.leases.isLeased(task)) return task;
    }
  }

  /** A worker holds one suspect at most, so that a task that kills workers takes no other down with it. */
  #takeSuspect(holder: Holder): Task | undefined {
    if (this.#suspects.length === 0) return undefined;
    if (holder.claims.values().some((claim) => this.attempts.isSuspect(claim))) return undefined;
    this.#suspects = this.#suspects.filter((task) => this.queue.isOpen(task) && !this.leases.isLeased(task));
    const index = this.#suspects.findIndex((task) =>
      holder.info.allowsPlanners || !this.queue.isOutside(task)
    );
    return index < 0 ? undefined : this.#suspects.splice(index, 1)[0];
  }
}
