// The processes that descend from this one, by Linux's /proc. Elsewhere none is found, and a planner is
// known only by its process group.
import { setTimeout as delay } from "node:timers/promises";

const PR_SET_CHILD_SUBREAPER = 36, WNOHANG = 1;
const TICKS_PER_SECOND = 100;
const WALK_MS = 50, FRESH_MS = 3;
const MOST_KILL_ROUNDS = 1000;

const libc = openLibc();

function openLibc(): {
  prctl(...args: number[]): number;
  waitpid(pid: number, status: null, flags: number): number;
} | undefined {
  try {
    return Deno.dlopen("libc.so.6", {
      prctl: { parameters: ["i32", "u32", "u32", "u32", "u32"], result: "i32" },
      waitpid: { parameters: ["i32", "pointer", "i32"], result: "i32" },
    }).symbols;
  } catch {
    return undefined;
  }
}

/** From now on an orphan becomes this process's child, so that not even a daemon gets away. */
export function adoptOrphans(): void {
  libc?.prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0);
}

/** Empty for a process that has gone. */
function readProc(path: string): string {
  try {
    return Deno.readTextFileSync(`/proc/${path}`);
  } catch {
    return "";
  }
}

export function threadsOf(pid: number): string[] {
  try {
    return Array.from(Deno.readDirSync(`/proc/${pid}/task`), ({ name }) => `${pid}/task/${name}`);
  } catch {
    return [];
  }
}

const childrenOf = (thread: string): number[] =>
  readProc(`${thread}/children`).match(/\d+/g)?.map(Number) ?? [];
const ownChildren = (): number[] => childrenOf(`${Deno.pid}/task/${Deno.pid}`);

/** The fields after the program's name, which may hold anything. */
function statOf(path: string | number): string[] {
  const text = readProc(`${path}/stat`);
  return text.slice(text.lastIndexOf(")") + 2).split(" ");
}

export function descendants(): number[] {
  const found = ownChildren();
  for (const pid of found) for (const thread of threadsOf(pid)) found.push(...childrenOf(thread));
  return found;
}

/** The CPU time of all descendants, living or not, in ticks of 10 ms. Quick tasks share the costly reads. */
export class CpuMeter {
  #pids: number[] = [];
  #reapedTicks = 0;
  #walkedAt = -Infinity;
  #readAt = -Infinity;
  #ticks = 0;

  /** The seconds since the last call. Undefined where there is no /proc. */
  lap(): number | undefined {
    if (Deno.build.os !== "linux") return undefined;
    const before = this.#ticks;
    this.#readAt = performance.now();
    const recent = this.#readAt - this.#walkedAt < WALK_MS ? this.#sum(NaN) : NaN;
    if (Number.isNaN(recent)) {
      const own = statOf(Deno.pid);
      [this.#pids, this.#reapedTicks, this.#walkedAt] = [descendants(), +own[13] + +own[14], this.#readAt];
    }
    this.#ticks = Math.max(before, Number.isNaN(recent) ? this.#sum(0) : recent);
    return (this.#ticks - before) / TICKS_PER_SECOND;
  }

  /** Begins a lap, unless one has only just begun. */
  restart(): void {
    if (performance.now() - this.#readAt > FRESH_MS) this.lap();
  }

  /** Each process's own time, and that of the children it has waited for. */
  #sum(ifGone: number): number {
    return this.#pids.reduce((total, pid) => {
      const fields = statOf(pid);
      return total + (fields.length < 15 ? ifGone : +fields[11] + +fields[12] + +fields[13] + +fields[14]);
    }, this.#reapedTicks);
  }
}

/** Pages that forks share count once, but that is slow to find out, so it is asked only above the limit. */
export function exceedsMemory(pids: number[], mebibytes: number): boolean {
  const total = (file: string, pattern: RegExp): number =>
    pids.reduce((sum, pid) => sum + Number(pattern.exec(readProc(`${pid}/${file}`))?.[1] ?? 0), 0) / 1024;
  return total("status", /^VmRSS:\s*(\d+)/m) > mebibytes &&
    (pids.length === 1 || total("smaps_rollup", /^Pss:\s*(\d+)/m) > mebibytes);
}

/** Of a thread, or a whole process by its first. One that waits for a disk is working. */
export function stateOf(thread: string | number): "working" | "ended" | "idle" {
  const fields = statOf(thread), [letter] = fields;
  if (letter === "R" || letter === "D") return "working";
  // A first thread may end before the others.
  return letter === "Z" && fields[17] === "1" ? "ended" : "idle";
}

/** Clears away the adopted processes that have ended. Deno waits for its own child. */
export function reapOrphans(ownChild?: number): void {
  for (const pid of ownChildren()) if (pid !== ownChild) libc?.waitpid(pid, null, WNOHANG);
}

/** Each round finds what was forked during the one before. */
export async function killAll(ownChild?: number): Promise<void> {
  if (ownChild) kill(-ownChild);
  for (let round = 0; round < MOST_KILL_ROUNDS; round++) {
    reapOrphans(ownChild);
    const pids = descendants();
    if (pids.length === 0) return;
    for (const pid of pids) kill(pid);
    await delay(2);
  }
}

function kill(pid: number): void {
  try {
    Deno.kill(pid, "SIGKILL");
  } catch { /* It has ended already. */ }
}
