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
