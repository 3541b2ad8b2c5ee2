import { existsSync } from "node:fs";

/** What some tests need beyond Deno, and the programs that show it is installed. */
const PROGRAMS = {
  chromium: ["chromium"],
  slurm: ["munged", "slurmctld", "slurmd", "sbatch"],
  sshd: ["sshd", "ssh", "ssh-keygen"],
  latex: ["pdflatex"],
  "ompl-tools": ["ompl_benchmark_statistics"],
  "ompl-libraries": ["g++", "pkg-config"],
  python: ["python3"],
  pymol: ["pymol"],
  mdanalysis: ["python3"],
  sqlite3: ["sqlite3"],
  npm: ["npm", "node", "git"],
};

/** Importing it to find out would take seconds. */
const MDANALYSIS = "/usr/lib/python3/dist-packages/MDAnalysis";
const OMPL_LIBRARIES = ["ompl", "fcl", "eigen3"];

/** Other people's data, which is in no package: the variable that names each folder. */
const RESOURCES = {
  "ompl-resources": "OMPL_RESOURCES",
  "mapf-resources": "MAPF_RESOURCES",
  "structure-resources": "STRUCTURE_RESOURCES",
};

export type Need = keyof typeof PROGRAMS | keyof typeof RESOURCES;

const isResource = (need: Need): need is keyof typeof RESOURCES => need in RESOURCES;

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
 * that no test is skipped unnoticed. Resources stay optional.
 */
export function lacks(need: Need): boolean {
  if (isResource(need)) return !Deno.env.get(RESOURCES[need]);
  const missing = PROGRAMS[need].filter((name) => !findProgram(name));
  if (need === "ompl-libraries" && missing.length === 0) missing.push(...OMPL_LIBRARIES.filter(lacksLibrary));
  if (need === "mdanalysis" && !existsSync(MDANALYSIS)) missing.push("python3-mdanalysis");
  if (missing.length > 0 && Deno.env.get("HARRIER_REQUIRE_TOOLS") === "1") {
    throw new Error(`HARRIER_REQUIRE_TOOLS is set, but these are not installed: ${missing.join(", ")}`);
  }
  return missing.length > 0;
}
