/** A wait that others can shorten, before it begins or while it lasts. */
export class Alarm {
  #due = Infinity;
  #timer?: ReturnType<typeof setTimeout>;
  #ring?: () => void;

  ringWithin(ms: number): void {
    const due = performance.now() + ms;
    if (due >= this.#due) return;
    this.#due = due;
    this.#arm();
  }

  async wait(ms: number, signal: AbortSignal): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    const ring = this.#ring = () => resolve();
    signal.addEventListener("abort", ring);
    this.#due = Math.min(this.#due, performance.now() + (signal.aborted ? 0 : ms));
    this.#arm();
    await promise;
    signal.removeEventListener("abort", ring);
    clearTimeout(this.#timer);
    [this.#due, this.#ring] = [Infinity, undefined];
  }

  #arm(): void {
    if (!this.#ring) return;
    clearTimeout(this.#timer);
    const left = this.#due - performance.now();
    // Even a timer of zero takes a millisecond or more.
    if (left <= 0) this.#ring();
    else this.#timer = setTimeout(this.#ring, left);
  }
}
