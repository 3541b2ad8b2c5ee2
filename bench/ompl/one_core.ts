import { execFileSync } from "node:child_process";

/** Keeps this process's threads, and the children it starts, on one core until disposed. Needs `taskset`. */
export function pinToOneCore(): Disposable & { pinned: boolean } {
  const taskset = (...cores: string[]): string =>
    execFileSync("taskset", ["-cp", ...cores.flatMap((list) => ["-a", list]), String(Deno.pid)], {
      encoding: "utf8",
    });
  try {
    const allowed = taskset().trim().split(" ").at(-1)!;
    taskset(allowed.split(/[,-]/).at(-1)!);
    return { pinned: true, [Symbol.dispose]: () => void taskset(allowed) };
  } catch {
    return { pinned: false, [Symbol.dispose]: () => {} };
  }
}
