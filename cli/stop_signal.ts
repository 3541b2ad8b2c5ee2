/** Aborts on the first of the signals, with its name as the reason. A second Ctrl-C ends the process. */
export function stopSignal(also: Deno.Signal[] = []): AbortSignal {
  const stop = new AbortController();
  const signals: Deno.Signal[] = Deno.build.os === "windows"
    ? ["SIGINT"]
    : ["SIGINT", "SIGTERM", "SIGHUP", ...also];
  let firstAt = Infinity;
  for (const signal of signals) {
    Deno.addSignalListener(signal, () => {
      // One key press may arrive twice: from the terminal, and forwarded by the task runner.
      if (signal === "SIGINT" && performance.now() - firstAt > 1000) Deno.exit(130);
      firstAt = Math.min(firstAt, performance.now());
      stop.abort(signal);
    });
  }
  return stop.signal;
}

export function aborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    else signal.addEventListener("abort", () => resolve(), { once: true });
  });
}
