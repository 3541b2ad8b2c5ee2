import { MAX_METRIC_NAME_LENGTH, MAX_METRICS } from "../experiments/records.ts";
import { quote } from "../files/file_error.ts";
import type { PlannerAnswer } from "./task.ts";

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A planner's line as an answer, or else why it is none. The path itself is for the verifier to judge. */
export function readAnswer(line: string): PlannerAnswer | string {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch {
    const hint = /\b(NaN|Infinity)\b/.test(line) ? "; JSON has no NaN or Infinity" : "";
    return `its answer is not one line of JSON, ${quote(line.slice(0, 100))}${hint}`;
  }
  if (!isObject(value) || !("path" in value)) return `its answer has no "path": ${quote(value)}`;
  const { path, times, metrics, seconds } = value;
  if (path !== null && !Array.isArray(path)) {
    return `"path" must be a list of waypoints or null, not ${quote(path)}`;
  }
  if (!Array.isArray(times ?? [])) return `"times" must be a list of numbers, not ${quote(times)}`;
  if (!Number.isFinite(seconds ?? 0) || Number(seconds) < 0) {
    return `"seconds" must be a number, 0 or more, not ${quote(seconds)}`;
  }
  if (!isObject(metrics ?? {})) return `"metrics" must be numbers by name, not ${quote(metrics)}`;
  const given = Object.entries(metrics ?? {}).filter(([, number]) => number !== null);
  if (given.length > MAX_METRICS) return `it has ${given.length} metrics, over the limit of ${MAX_METRICS}`;
  for (const [name, number] of given) {
    if (name.length > MAX_METRIC_NAME_LENGTH || !/^\P{Cc}+$/u.test(name) || name === "__proto__") {
      return `${
        quote(name)
      } cannot name a metric: a name is one line of 1 to ${MAX_METRIC_NAME_LENGTH} characters`;
    }
    if (!Number.isFinite(number) && typeof number !== "boolean") {
      return `the metric ${quote(name)} must be a number, not ${quote(number)}`;
    }
  }
  return {
    path: path?.length ? path : null,
    times: times as number[] ?? undefined,
    metrics: given.length > 0
      ? Object.fromEntries(given.map(([name, number]) => [name, Number(number)]))
      : undefined,
    seconds: seconds as number ?? undefined,
  };
}
