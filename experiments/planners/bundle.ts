import { existsSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { shellCommand } from "../../files/shell.ts";
import { findFile } from "../../files/find.ts";
import { MIB, readBytes } from "../../files/text.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { expandGlob, isGlob } from "../campaigns/glob.ts";
import { bundleHash } from "../campaigns/ids.ts";
import { CAMPAIGN_LIMITS } from "../campaigns/limits.ts";
import type { OutsidePlanner, PlannerBundle } from "../records.ts";
import { HARRIER_MODULE, moduleFiles } from "./module_files.ts";
import { omplPlanner } from "./ompl.ts";

/** One of `module`, `command` and `ompl`, with what goes with it. Paths start from some folder. */
export interface PlannerSource {
  module?: string;
  command?: string[];
  ompl?: string;
  files?: string[];
  clearance?: boolean;
  memoryLimit?: number;
}

/** What running a planner changes by itself, and so must not be in its hash. */
const LITTER = /^(\.|__pycache__$)/;

/** Reads all that a planner needs. It runs none of it. */
export async function makeBundle(source: PlannerSource, folder: string): Promise<PlannerBundle> {
  const { clearance = false, memoryLimit } = source;
  if (source.ompl !== undefined) {
    if (clearance) throw new InputError("clearance: OMPL's planners keep none");
    if (source.files) throw new InputError("files: OMPL's planners read none");
    return { kind: "ompl", start: [omplPlanner(source.ompl)], clearance, memoryLimit, folder: "", files: {} };
  }
  const home = resolve(folder);
  const paths: string[] = [];
  for (const name of source.files ?? []) paths.push(...await listedFiles(name, home));
  const module = source.module === undefined ? undefined : await findFile(source.module, home);
  const command = source.command && pinEnvironment(source.command, home);
  // A file that the command names need not be listed again.
  const named = command?.filter((word) => !isAbsolute(word)).map((word) => join(home, word));
  paths.push(...module ? await moduleFiles(module) : named!.filter(isFile));
  const files = await readFiles([...new Set(paths)], home);
  const ascent = Math.max(0, ...Object.keys(files).map((name) => name.match(/^(\.\.\/)*/)![0].length / 3));
  return {
    kind: module ? "module" : "command",
    start: module ? [portable(home, module)] : command!,
    clearance,
    memoryLimit,
    folder: ascent > 0 ? home.split(sep).slice(-ascent).join("/") : "",
    files,
  };
}

export function describeBundle(bundle: PlannerBundle): Omit<OutsidePlanner, "parameters"> {
  const { kind, start } = bundle;
  const source = kind === "command" ? shellCommand(start) : start[0];
  return { kind, hash: bundleHash(bundle), source: source.slice(0, 4000) };
}

const portable = (home: string, path: string): string => relative(home, path).replaceAll(sep, "/");

/** The program of a Python virtual environment works only where it is. */
function pinEnvironment([program, ...args]: string[], home: string): string[] {
  const isInside = program.includes("/") && isFile(resolve(home, program, "../../pyvenv.cfg"));
  return [isInside ? resolve(home, program) : program, ...args];
}

function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

async function listedFiles(name: string, home: string): Promise<string[]> {
  if (isGlob(name, home)) return expandGlob(name, home).map((match) => resolve(home, match));
  const found: string[] = [];
  const visit = (path: string): void => {
    if (!existsSync(path) || !Deno.statSync(path).isDirectory) found.push(path);
    // A campaign's folder changes as it runs.
    else if (!existsSync(join(path, "store.json"))) {
      for (const entry of Deno.readDirSync(path)) if (!LITTER.test(entry.name)) visit(join(path, entry.name));
    }
    if (found.length > CAMPAIGN_LIMITS.plannerFiles) {
      throw new InputError(`files: ${name} holds over ${CAMPAIGN_LIMITS.plannerFiles} files`);
    }
  };
  visit(await findFile(name, home));
  return found;
}

async function readFiles(paths: string[], home: string): Promise<PlannerBundle["files"]> {
  const files: [string, PlannerBundle["files"][string]][] = [];
  let total = 0;
  for (const path of paths) {
    const bytes = await readBytes(path, CAMPAIGN_LIMITS.plannerBytes);
    if ((total += bytes.length) > CAMPAIGN_LIMITS.plannerBytes) {
      throw new InputError(
        `its files are over ${CAMPAIGN_LIMITS.plannerBytes / MIB} MiB in all; ` +
          "install what is large on the workers, and name it by an absolute path",
      );
    }
    const executable = ((await Deno.stat(path)).mode! & 0o100) !== 0;
    files.push([
      portable(home, path),
      path === HARRIER_MODULE ? null : { base64: bytes.toBase64(), executable },
    ]);
  }
  return Object.fromEntries(files);
}
