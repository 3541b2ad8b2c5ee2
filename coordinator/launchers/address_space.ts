// V8 reserves 32 GB of addresses as it starts, and more for each thread, and touches almost none of them.
// Under `ulimit -v` it aborts with a C stack trace before any of our code runs, so a shell has to explain.
import { shellWord } from "../../files/shell.ts";

/** The exit code of a machine that cannot run a worker, now or on another try. */
export const CANNOT_RUN = 2;

/** Eight threads were seen to fail under 40 GB, and to work under 50. */
const AMPLE_KILOBYTES = 64 * 1024 * 1024;

const CAUSE = "Deno reserves 32 GB of addresses and more for each thread, though it uses little memory";
const REMEDY = "Lift the limit, or have memory limited by cgroups instead";

/** Statements of sh, without a line break, that explain a limit which is too low for this Deno. */
export function addressSpaceCheck(deno: string): string[] {
  const say = (effect: string): string =>
    `echo "harrier: ulimit -v is $limit kB here, ${effect}: ${CAUSE}. ${REMEDY}." >&2`;
  return [
    "limit=$(ulimit -v)",
    `if [ "$limit" -lt ${AMPLE_KILOBYTES} ] 2>/dev/null`,
    // With a command after it, the subshell reports the abort itself, where that is discarded.
    `then if (ulimit -c 0; ${shellWord(deno)} eval 0; exit $?) </dev/null >/dev/null 2>&1`,
    `then ${say("so tasks may fail to allocate")}`,
    `else ${say("and Deno cannot start")}`,
    `exit ${CANNOT_RUN}`,
    "fi",
    "fi",
  ];
}

/** A warning if this process, which did start, has so low a limit that its workers' tasks may fail. */
export async function addressSpaceWarning(): Promise<string | undefined> {
  const limits = await Deno.readTextFile("/proc/self/limits").catch(() => "");
  const kilobytes = Number(limits.match(/^Max address space\s+(\d+)/m)?.[1]) / 1024;
  if (!(kilobytes < AMPLE_KILOBYTES)) return undefined;
  return `ulimit -v is ${kilobytes} kB here, so tasks may fail to allocate: ${CAUSE}. ${REMEDY}.`;
}
