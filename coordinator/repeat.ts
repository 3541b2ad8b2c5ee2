import { setTimeout as delay } from "node:timers/promises";

/** Runs `step` again and again, pausing before each. Disposal waits for a step that is under way. */
export function repeat(pauseMs: () => number, step: () => void | Promise<void>): AsyncDisposable {
  const stop = new AbortController();
  const loop = (async () => {
    while (await delay(pauseMs(), true, { signal: stop.signal }).catch(() => false)) await step();
  })();
  return {
    [Symbol.asyncDispose](): Promise<void> {
      stop.abort();
      return loop;
    },
  };
}

/** Sleeps, but no longer than until the signal. */
export async function pause(seconds: number, signal?: AbortSignal): Promise<void> {
  await delay(seconds * 1000, undefined, { signal }).catch(() => {});
}
