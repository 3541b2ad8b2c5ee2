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
      "cannot build the OMPL peer; on Debian, install g++ pkg-config libompl-dev libfcl-dev\n" +
        (error as Error).message,
    );
  }
}

/** The versions of the peer's libraries, as "OMPL 1.5.2, FCL 0.7.0". */
export async function describePeer(): Promise<string> {
  const [ompl, fcl] = (await output("pkg-config", ["--modversion", ...PACKAGES])).split("\n");
  return `OMPL ${ompl}, FCL ${fcl}`;
}

/** The path of the peer's program, compiled into the user's cache unless this very build is there. */
export async function buildPeer(): Promise<string> {
  const hash = createHash("sha256").update(JSON.stringify([FLAGS, await describePeer()]));
  const names = [...Deno.readDirSync(SOURCES)].map(({ name }) => name).filter((name) =>
    /\.[ch]pp$/.test(name)
  );
  for (const name of names.sort()) hash.update(await Deno.readFile(join(SOURCES, name)));
  const folder = join(Deno.env.get("XDG_CACHE_HOME") || join(homedir(), ".cache"), "harrier");
  const program = join(folder, `ompl-peer-${hash.digest("hex").slice(0, 16)}`);
  if (existsSync(program)) return program;
  console.error(`Compiling the OMPL peer into ${folder}`);
  await Deno.mkdir(folder, { recursive: true });
  // Debian's ompl.pc also lists Boost files that the package neither needs nor installs.
  const libraries = (await output("pkg-config", ["--cflags", "--libs-only-l", ...PACKAGES])).split(/\s+/);
  const unfinished = `${program}.${Deno.pid}`;
  // Ours go last, to override the older standard that the libraries ask for.
  await output("g++", [join(SOURCES, "peer.cpp"), ...libraries, ...FLAGS, "-o", unfinished]);
  await Deno.rename(unfinished, program);
  return program;
}
