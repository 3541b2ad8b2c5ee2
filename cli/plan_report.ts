import { plural } from "../experiments/statistics/format.ts";
import type { PlanProgress, PlanResult, StopReason } from "../planner/model/result.ts";
import { figure } from "../planner/model/wording.ts";

const ENDINGS: Record<StopReason, string> = {
  "solved": "solved",
  "time-limit": "reached --time-limit",
  "iteration-limit": "reached --max-iterations",
  "memory-limit": "reached --memory-limit",
  "cancelled": "cancelled",
  "error": "failed",
};

export function describeOutcome(result: PlanResult): string {
  const { settings, stop, firstPathSeconds, rawLength, length } = result;
  const effort = `${plural(result.iterations, "iteration")}, ${plural(result.nodes, "node")}`;
  if (!result.solved) {
    return `${settings.algorithm} found no path: ${ENDINGS[stop]} after ${
      figure(result.seconds)
    } s (${effort})`;
  }
  const shortened = length! < rawLength! ? `, shortened from ${figure(rawLength!)}` : "";
  return `${settings.algorithm} found a path in ${figure(firstPathSeconds!)} s (${effort}); ` +
    `length ${figure(length!)}${shortened}${stop === "solved" ? "" : `; ${ENDINGS[stop]}`}`;
}

/** Progress on standard error: one line redrawn on a terminal, and in a log a line each time the time doubles. */
export function progressLine(): { show(progress: PlanProgress): void; clear(): void } {
  const onTerminal = Deno.stderr.isTerminal();
  const redraw = (text: string): void =>
    void Deno.stderr.writeSync(new TextEncoder().encode(`\r${text}\x1b[K`));
  let nextLogSeconds = 1;
  return {
    show({ phase, seconds, iterations, nodes, length }): void {
      const text = `${phase === "search" ? "searching" : "shortening"}: ${seconds.toFixed(1)} s, ` +
        `${iterations} iterations, ${nodes} nodes${length === null ? "" : `, length ${figure(length)}`}`;
      if (onTerminal) return redraw(text);
      if (seconds < nextLogSeconds) return;
      console.error(text);
      nextLogSeconds = 2 * seconds;
    },
    clear(): void {
      if (onTerminal) redraw("");
    },
  };
}
