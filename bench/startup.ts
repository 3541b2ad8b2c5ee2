import { fileURLToPath } from "node:url";
import { tableHeader, tableRow } from "./markdown.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const RUNS = 15;
const PLAN = ["plan", "cradle-64", "--shorten", "0"];

async function sortedSeconds(args: string[]): Promise<number[]> {
  const command = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, stdout: "null" });
  const seconds: number[] = [];
  for (let run = 0; run <= RUNS; run++) {
    const start = performance.now();
    const { success, stderr } = await command.output();
    if (!success) throw new Error(`deno ${args.join(" ")} failed: ${new TextDecoder().decode(stderr)}`);
    // The first run fills Deno's code cache.
    if (run > 0) seconds.push((performance.now() - start) / 1000);
  }
  return seconds.sort((a, b) => a - b);
}

/** The time of the whole `plan` process, from spawning it to its exit, beside that of Deno alone. */
export default async function startup(_args: string[]): Promise<void> {
  console.log(tableHeader(["command"], [`median of ${RUNS} (s)`, "fastest", "slowest"]));
  for (const args of [["eval", "0"], ["run", "-A", "cli/main.ts", ...PLAN], ["task", ...PLAN]]) {
    const seconds = await sortedSeconds(args);
    const figures = [seconds[RUNS >> 1], seconds[0], seconds[RUNS - 1]].map((value) => value.toFixed(3));
    console.log(tableRow([`\`deno ${args.join(" ")}\``, ...figures]));
  }
}
