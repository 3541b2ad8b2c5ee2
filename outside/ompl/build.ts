import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { InputError } from "../../planner/model/input_error.ts";

const SOURCES = fileURLToPath(new URL(".", import.meta.url));
const FLAGS = ["-std=c++17", "-O3", "-DNDEBUG"];
const PACKAGES = ["ompl", "fcl", "eigen3"];

async function output(program: string, args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(program, args)).stdout.trim();
  } catch (error) {
    throw new InputError(
      "cannot build the program that runs OMPL; on Debian, install g++ pkg-config libompl-dev libfcl-dev\n" +
        ((error as { stderr?: string }).stderr || (error as Error).message).trim().slice(0, 1000),
    );
  }
}

/** The versions of the peer's libraries, as "OMPL 1.5.2, FCL 0.7.0". */
export async function describePeer(): Promise<string> {
  const [ompl, fcl] = (await output("pkg-config", ["--modversion", ...PACKAGES])).split("\n");
  return `OMPL ${ompl}, FCL ${fcl}`;
}

const digest = (parts: string[]): string =>
  createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 12);

function namesIn(folder: string): string[] {
  return existsSync(folder) ? [...Deno.readDirSync(folder)].map(({ name }) => name).sort() : [];
}

/** The path of the peer's program, compiled into the user's cache unless this very build is there. */
export async function buildPeer(log: (line: string) => void = () => {}): Promise<string> {
  const sources = namesIn(SOURCES).filter((name) => /\.[ch]pp$/.test(name))
    .map((name) => Deno.readTextFileSync(join(SOURCES, name)));
  const stem = `ompl-peer-${digest([Deno.build.target, ...FLAGS, ...sources])}`;
  const folder = join(Deno.env.get("XDG_CACHE_HOME") || join(homedir(), ".cache"), "harrier");
  let program: string;
  try {
    program = join(folder, `${stem}-${digest([await describePeer()])}`);
  } catch (error) {
    // A compute node may have the libraries and no headers, and share its home with the node that built this.
    const built = namesIn(folder).find((name) => name.startsWith(stem) && !name.includes("."));
    if (built) return join(folder, built);
    throw error;
  }
  if (!existsSync(program)) {
    log(`Compiling the program that runs OMPL into ${folder}. This is done once.`);
    await Deno.mkdir(folder, { recursive: true });
    using lock = await Deno.open(`${program}.lock`, { create: true, write: true });
    // Where the file system has no locks, each thread compiles for itself.
    await lock.lock(true).catch(() => {});
    if (!existsSync(program)) await compile(program);
  }
  return program;
}

async function compile(program: string): Promise<void> {
  const flags = (await output("pkg-config", ["--cflags", "--libs", ...PACKAGES])).split(/\s+/);
  // Debian's ompl.pc also lists Boost files that the package neither needs nor installs.
  const libraries = flags.filter((flag) => flag.startsWith("-") && !flag.includes("NOTFOUND"));
  const paths = libraries.filter((flag) => flag.startsWith("-L")).map((flag) =>
    `-Wl,-rpath,${flag.slice(2)}`
  );
  const unfinished = `${program}.${crypto.randomUUID()}`;
  // Ours go last, to override the older standard that the libraries ask for.
  await output("g++", [join(SOURCES, "peer.cpp"), ...libraries, ...paths, ...FLAGS, "-o", unfinished]);
  await Deno.rename(unfinished, program);
}
