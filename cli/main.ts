import { Command, CommanderError } from "../libraries/commander.ts";
import { fileURLToPath } from "node:url";
import { resolve } from "node:path";
import { InputError } from "../planner/model/input_error.ts";
import { VERSION } from "../planner/model/version.ts";

/** A command's file declares its arguments and action. The action sets `Deno.exitCode` to 1 on failure. */
interface CommandModule {
  define(command: Command): void;
}

// Only the command that runs is loaded, which keeps `plan` quick to start.
const COMMANDS: Record<string, [summary: string, load: () => Promise<CommandModule>]> = {
  sweep: ["run or resume a campaign, with a live dashboard", () => import("./sweep.ts")],
  worker: ["run a coordinator's tasks", () => import("./worker.ts")],
  status: ["print a campaign's progress", () => import("./status.ts")],
  dashboard: ["serve the dashboard of a stored campaign", () => import("./dashboard.ts")],
  export: ["write a campaign's runs, tables or report", () => import("./export.ts")],
  import: ["add an exported campaign or OMPL logs to a campaign", () => import("./import.ts")],
  repair: ["salvage a campaign whose store is damaged", () => import("./repair.ts")],
  plan: ["find one path", () => import("./plan.ts")],
  verify: ["check a path by an independent method", () => import("./verify.ts")],
  view: ["show a problem and play a path in the browser", () => import("./view.ts")],
  morph: ["turn two structures of a protein into a movie", () => import("./morph.ts")],
  generate: ["write a new problem file", () => import("./generate.ts")],
};

/** `deno task` moves to the project's folder, but the user's paths are relative to where they typed. */
function returnToUsersFolder(): void {
  const typedIn = Deno.env.get("INIT_CWD");
  if (typedIn && Deno.cwd() === resolve(fileURLToPath(new URL("..", import.meta.url)))) Deno.chdir(typedIn);
}

async function run(args: string[]): Promise<void> {
  const program = new Command("harrier")
    .description("Collision-free motions for many rigid bodies, and planner experiments over a cluster.")
    .version(VERSION, "--version")
    .enablePositionalOptions()
    .exitOverride();
  const wanted = args[0] === "help" ? args[1] : args[0];
  for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === wanted) (await load()).define(command);
  }
  await program.parseAsync(args, { from: "user" });
}

try {
  returnToUsersFolder();
  await run(Deno.args);
} catch (error) {
  if (error instanceof CommanderError) Deno.exit(error.exitCode === 0 ? 0 : 2);
  if (!(error instanceof InputError)) throw error;
  console.error(`harrier: ${error.message}`);
  Deno.exit(2);
}
