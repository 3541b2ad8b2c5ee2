import { fileURLToPath } from "node:url";

/** Runs one of Harrier's files with every permission. A planner's own packages stay out of Harrier's lock file. */
export function denoArguments(file: string, ...flags: string[]): string[] {
  const config = fileURLToPath(new URL("../../deno.json", import.meta.url));
  return ["run", "-A", "--quiet", "--no-lock", `--config=${config}`, ...flags, file];
}
