import type { PlanProgress } from "../model/result.ts";

/** A few shared words through which another thread watches and cancels a run. It can be posted. */
export type RunControl = BigInt64Array;

const CANCELLED = 0, HEARTBEAT = 1, SHORTENING = 2, SECONDS = 3, ITERATIONS = 4, NODES = 5, LENGTH = 6;

/** Atomics move only integers, so a Float64 travels as its bits. */
const number = new Float64Array(1), bits = new BigInt64Array(number.buffer);

function write(control: RunControl, field: number, value: number): void {
  number[0] = value;
  Atomics.store(control, field, bits[0]);
}

function read(control: RunControl, field: number): number {
  bits[0] = Atomics.load(control, field);
  return number[0];
}

export function createControl(): RunControl {
  return new BigInt64Array(new SharedArrayBuffer(8 * (LENGTH + 1)));
}

export function cancel(control: RunControl): void {
  write(control, CANCELLED, 1);
}

export function isCancelled(control: RunControl): boolean {
  return Atomics.load(control, CANCELLED) !== 0n;
}

/** Readies a control for another run. The heartbeat goes on counting. */
export function resetControl(control: RunControl): void {
  for (const field of [CANCELLED, SHORTENING, SECONDS, ITERATIONS, NODES, LENGTH]) write(control, field, 0);
}

/** Changes many times a second while a run is alive. */
export function heartbeat(control: RunControl): number {
  return read(control, HEARTBEAT);
}

export function publishProgress(control: RunControl, progress: PlanProgress): void {
  write(control, SHORTENING, Number(progress.phase === "shorten"));
  write(control, SECONDS, progress.seconds);
  write(control, ITERATIONS, progress.iterations);
  write(control, NODES, progress.nodes);
  write(control, LENGTH, progress.length ?? 0);
  write(control, HEARTBEAT, heartbeat(control) + 1);
}

export function readProgress(control: RunControl): PlanProgress {
  return {
    phase: read(control, SHORTENING) ? "shorten" : "search",
    seconds: read(control, SECONDS),
    iterations: read(control, ITERATIONS),
    nodes: read(control, NODES),
    length: read(control, LENGTH) || null,
  };
}
