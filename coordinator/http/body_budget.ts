import type { MiddlewareHandler } from "../../libraries/hono.ts";

/** A sender that has stalled in the middle of its body must not hold up the others for long. */
const LONGEST_TURN_MS = 500;

/**
 * Lets requests in, in order, while their bodies add up to less than a budget. The others wait in their
 * sockets, so memory does not grow with the number of workers that report at once.
 */
export function bodyBudget(budgetBytes: number): MiddlewareHandler {
  const waiting: { bytes: number; admit(): void }[] = [];
  let admitted = 0;
  const admitMore = (): void => {
    while (waiting.length > 0 && admitted < budgetBytes) {
      const { bytes, admit } = waiting.shift()!;
      admitted += bytes;
      admit();
    }
  };
  return async (c, next) => {
    let bytes = Number(c.req.header("content-length")) || 0;
    await new Promise<void>((admit) => {
      waiting.push({ bytes, admit });
      admitMore();
    });
    const leave = (): void => {
      admitted -= bytes;
      bytes = 0;
      admitMore();
    };
    const timer = setTimeout(leave, LONGEST_TURN_MS);
    try {
      await next();
    } finally {
      clearTimeout(timer);
      leave();
    }
  };
}
