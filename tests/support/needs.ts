/** What some tests need beyond Deno, and the programs that show it is installed. */
const PROGRAMS = {
  chromium: ["chromium"],
  slurm: ["munged", "slurmctld", "slurmd", "sbatch"],
  sshd: ["sshd", "ssh", "ssh-keygen"],
  latex: ["pdflatex"],
  "ompl-tools": ["ompl_benchmark_statistics"],
  "ompl-libraries": ["g++", "pkg-config"],
  sqlite3: ["sqlite3"],
  npm: ["npm", "node", "git"],
};

const OMPL_LIBRARIES = ["ompl", "fcl", "eigen3"];

export type Need = keyof typeof PROGRAMS | "ompl-resources";

/** A program's full path. Daemons live in sbin, which an ordinary user's PATH leaves out. */
export function findProgram(name: string): string | undefined {
  const folders = [...(Deno.env.get("PATH") ?? "").split(":"), "/usr/sbin", "/usr/local/sbin"];
  return folders.filter(Boolean).map((folder) => `${folder}/${name}`).find((path) => {
    try {
      return Deno.statSync(path).isFile;
    } catch {
      return false;
    }
  });
}

function lacksLibrary(name: string): boolean {
  return !new Deno.Command("pkg-config", { args: ["--exists", name] }).outputSync().success;
}

/**
 * For a test's `ignore` option. With HARRIER_REQUIRE_TOOLS=1, as in CI, a missing tool throws instead, so
 * that no test is skipped unnoticed. OMPL.app's resources are in no package, so they stay optional.
 */
export function lacks(need: Need): boolean {
  if (need === "ompl-resources") return !Deno.env.get("OMPL_RESOURCES");
  const missing = PROGRAMS[need].filter((name) => !findProgram(name));
  if (need === "ompl-libraries" && missing.length === 0) missing.push(...OMPL_LIBRARIES.filter(lacksLibrary));
  if (missing.length > 0 && Deno.env.get("HARRIER_REQUIRE_TOOLS") === "1") {
    throw new Error(`HARRIER_REQUIRE_TOOLS is set, but these are not installed: ${missing.join(", ")}`);
  }
  return missing.length > 0;
}
