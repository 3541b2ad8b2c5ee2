import type { Run } from "../../experiments/records.ts";
import { Allocator } from "./allocator.ts";
import { Attempts } from "./attempts.ts";
import { type Holder, Leases } from "./leases.ts";
import { isWholePath } from "../protocol/path_codec.ts";
import type { Assignment, Claim, Report, SyncReply, SyncRequest } from "../protocol/mod.ts";
import type { Scheduler } from "./scheduler.ts";
import { StoreError } from "../store/journal.ts";
import type { StoreWriter } from "../store/writer.ts";
import type { Task } from "../store/task.ts";
import { Throughput } from "./throughput.ts";
import type { CampaignProgress } from "../store/view.ts";

/** Idle workers together ask for work about this often. */
const POLLS_PER_SECOND = 200;

/** Answers workers: stores what they report, once, and tells them what to run next. */
export class Dispatcher {
  readonly leases: Leases;
  #attempts = new Attempts();
  #allocator: Allocator;
  #throughput = new Throughput();
  /** The workers that have been told why they get nothing. */
  #told = new WeakSet<Holder>();

  constructor(
    private store: StoreWriter,
    private scheduler: Scheduler,
    leaseSeconds: number,
    private log: (line: string) => void = () => {},
  ) {
    this.leases = new Leases(leaseSeconds);
    this.#allocator = new Allocator(scheduler.queue, this.leases, this.#attempts, store.table);
    store.onRun = (run) => {
      scheduler.count(run);
      this.leases.release(run);
      this.#attempts.forget(run);
      this.#throughput.add();
    };
  }

  /** Throws StoreError, and acknowledges nothing, if the results cannot be made durable. */
  sync(request: SyncRequest): Promise<SyncReply> {
    const holder = this.leases.checkIn(request.worker);
    if (request.sequence < holder.sequence) return this.#answer(holder, request);
    if (request.sequence > holder.sequence) {
      holder.sequence = request.sequence;
      holder.reply = this.#answer(holder, request);
    }
    return holder.reply!;
  }

  /** Lets time pass: expires leases and extends the schedule. */
  async tick(elapsedSeconds: number): Promise<void> {
    for (const [worker, claims] of this.leases.expire(elapsedSeconds)) {
      this.log(`Worker ${worker.name} has been silent for ${this.leases.seconds} s; its tasks go to others.`);
      await Promise.all(claims.map((claim) => this.#retry(claim, this.#attempts.lose(claim, worker))));
    }
    this.#throughput.sample(this.leases.clock);
    await this.scheduler.update();
  }

  progress(): CampaignProgress {
    const { queue, finished, failed, laterTasks } = this.scheduler;
    const { clock } = this.leases;
    return {
      state: finished ? "finished" : "running",
      total: queue.total,
      laterTasks,
      done: queue.total - queue.missing,
      failed,
      leased: this.leases.size,
      resultsPerSecond: finished ? 0 : this.#throughput.perSecond(clock),
      etaSeconds: finished ? null : this.#etaSeconds(),
      workers: this.leases.holders().filter(({ state }) => state !== "gone").map((holder) => ({
        name: holder.info.name,
        cpu: holder.info.cpu,
        threads: holder.info.threads,
        leased: holder.claims.size,
        finished: holder.finished,
        secondsSinceSeen: clock - holder.seenAt,
      })),
      storeError: this.store.error,
      ...this.#awaitingPermission(),
    };
  }

  async #answer(holder: Holder, request: SyncRequest): Promise<SyncReply> {
    const stored = await Promise.all(request.results.map((report) => this.#record(holder, request, report)));
    const resend = request.results.filter((_, i) => !stored[i]).map(({ lease }) => lease);
    await Promise.all(request.failures.map((failure) => this.#fail(holder, failure, failure.message)));
    await this.scheduler.update();

    const { finished } = this.scheduler;
    const heartbeat = Math.min(2, this.leases.seconds / 5);
    const reply: SyncReply = { tasks: [], drop: [], resend, nextSyncSeconds: heartbeat, finished };
    // What an overtaken request says of the worker's leases is out of date.
    if (request.sequence < holder.sequence || holder.state !== "live") return reply;
    reply.drop = this.#allocator.reconcile(holder, request);
    if (finished || (request.leaving && holder.claims.size === 0)) this.leases.checkOut(holder);
    if (finished || request.leaving) return reply;
    const poll = Math.min(heartbeat, Math.max(0.1, this.leases.workers / POLLS_PER_SECOND));
    reply.tasks = this.#allocator.grant(holder, request, poll).map((claim) => this.#assignment(claim));
    if (reply.tasks.length >= request.idle) return reply;
    reply.nextSyncSeconds = poll;
    if (!holder.info.allowsPlanners && this.scheduler.queue.missingOutside > 0 && !this.#told.has(holder)) {
      this.#told.add(holder);
      reply.notice =
        "The tasks that are left need the campaign's own planners, which only --allow-planners runs.";
      this.log(`Worker ${holder.info.name} stands idle. ${reply.notice}`);
    }
    return reply;
  }

  #awaitingPermission(): Pick<CampaignProgress, "awaitingPermission"> {
    const { missingOutside } = this.scheduler.queue;
    const live = missingOutside > 0 ? this.leases.holders().filter(({ state }) => state === "live") : [];
    const isStuck = live.length > 0 && !live.some(({ info }) => info.allowsPlanners);
    return isStuck ? { awaitingPermission: missingOutside } : {};
  }

  /**
   * A task's first result is kept, whatever became of its lease: it is the same run whoever makes it.
   * False if the worker must send it again.
   */
  async #record(holder: Holder, { worker, revision }: SyncRequest, report: Report): Promise<boolean> {
    const { cellId, seed, figures, path } = report;
    const cell = this.store.cell(cellId);
    if (!cell || cell.external || this.store.table.has(report)) return true;
    const upload = typeof path === "object" ? path : undefined;
    const inline = typeof path === "string" ? Uint8Array.fromBase64(path) : undefined;
    const bytes = upload ? await this.store.readUpload(report, upload) : inline;
    if (upload && !bytes) return false;
    // Stored, it would stand for ever and stop every export of the campaign.
    if (bytes && !isWholePath(bytes)) {
      await this.#fail(holder, report, "the worker sent a path that cannot be decoded");
      return true;
    }
    const run: Run = { cellId, seed, worker: worker.name, cpu: worker.cpu, revision, ...figures };
    if (await this.store.addRun(run, upload ?? inline)) holder.finished++;
    return true;
  }

  /** A failure counts only under the task's current lease, and so only once. */
  async #fail(holder: Holder, claim: Claim, message: string): Promise<void> {
    if (!this.leases.holds(holder, claim)) return;
    await this.#retry(claim, this.#attempts.fail(claim, holder.info, message));
  }

  /** Offers a task again, or records its error if it has had its chances. */
  async #retry(task: Task, error: Run | undefined): Promise<void> {
    try {
      if (error) await this.store.addRun(error);
    } catch (cause) {
      if (!(cause instanceof StoreError)) throw cause;
    }
    if (!this.store.table.has(task)) this.#allocator.giveBack({ cellId: task.cellId, seed: task.seed });
  }

  #assignment(claim: Claim): Assignment {
    const { modelHash, settings, outside } = this.store.cell(claim.cellId)!;
    return {
      ...claim,
      modelHash,
      settings,
      outside: outside && { hash: outside.hash, parameters: outside.parameters },
    };
  }

  /** The work left, at each cell's mean time so far, over the threads there are to do it. */
  #etaSeconds(): number | null {
    const { table } = this.store;
    const mean = table.meanSeconds();
    if (mean === undefined || this.leases.threads === 0) return null;
    let seconds = this.scheduler.laterTasks * mean;
    for (const [cellId, missing] of this.scheduler.queue.missingByCell()) {
      seconds += missing * table.meanSeconds(cellId)!;
    }
    return seconds /
      Math.max(1, Math.min(this.leases.threads, this.scheduler.queue.missing + this.scheduler.laterTasks));
  }
}
