import { dirname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { PlannerBundle } from "../../experiments/records.ts";
import type { Launch } from "./planner_process.ts";
import { denoArguments } from "./deno_arguments.ts";

const MODULE_HOST = fileURLToPath(new URL("../module/host.ts", import.meta.url));

/** Writes a planner's files under `root`, as they lay around the campaign file, and says how to start it. */
export async function unpack(
  { kind, start, folder, files, inPlace }: PlannerBundle,
  root: string,
): Promise<Launch> {
  const within = (...parts: string[]): string => {
    const path = resolve(root, ...parts);
    if (!(path + sep).startsWith(root + sep)) {
      throw new Error(`${parts.at(-1)} lies outside the planner's folder`);
    }
    return path;
  };
  const cwd = inPlace ?? within(folder);
  await Deno.mkdir(cwd, { recursive: true });
  for (const [name, file] of Object.entries(files)) {
    const path = within(folder, name);
    await Deno.mkdir(dirname(path), { recursive: true });
    if (!file) {
      await Deno.writeTextFile(
        path,
        `export * from ${JSON.stringify(import.meta.resolve("../../mod.ts"))};\n`,
      );
    } else {await Deno.writeFile(path, Uint8Array.fromBase64(file.base64), {
        mode: file.executable ? 0o700 : 0o600,
      });}
  }
  if (kind === "ompl") {
    return { program: await (await import("../ompl/build.ts")).buildPeer(), args: [], cwd };
  }
  if (kind === "module") {
    // The supervisor's own limit on memory must come before V8's.
    const args = denoArguments(MODULE_HOST, "--v8-flags=--max-old-space-size=1000000");
    return { program: Deno.execPath(), args: [...args, join(cwd, start[0])], cwd };
  }
  const [program, ...args] = start;
  return {
    program: program.includes("/") || files[program]?.executable ? resolve(cwd, program) : program,
    args,
    cwd,
  };
}
