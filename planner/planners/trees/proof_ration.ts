/** Each is about a millisecond of one long proof. */
const POLLS = 500;

/**
 * Bounds the long proofs of one iteration, so that the run gets to pause: a signal on its own thread cannot
 * arrive sooner. The ration grows each time that it runs out, so a proof of any length is allowed in the end.
 */
export class ProofRation {
  #allowed = POLLS;
  #spent = 0;

  renew(): void {
    if (this.#spent > this.#allowed) this.#allowed += POLLS;
    this.#spent = 0;
  }

  /** Counts a poll, and says whether the ration has run out. */
  spend(): boolean {
    return ++this.#spent > this.#allowed;
  }
}
