// A kit is a folder that runs a worker with no network and nothing installed: this Deno binary, these
// sources, and the npm packages that the worker imports. Being a copy, it also keeps a requeued job at the
// coordinator's revision when the checkout is edited meanwhile.
import { createHash } from "node:crypto";
import { cp } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError } from "../../planner/model/input_error.ts";
import { runProgram } from "./programs.ts";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const SOURCE_FOLDERS = [
  "cli",
  "coordinator",
  "experiments",
  "files",
  "fixtures/models",
  "libraries",
  "outside",
  "planner",
  "problems",
  "proteins",
  "worker",
];

/** The part of `deno info --json` that says which packages a module needs, and where they are. */
interface ModuleGraph {
  modules: { npmPackage?: string; error?: string }[];
  npmPackages: Record<string, { name: string; dependencies: string[]; localPath: string }>;
}

function filesUnder(folder: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    name.startsWith(".") ? [] : isDirectory ? filesUnder(join(folder, name)) : [join(folder, name)]
  );
}

function sourceFiles(): string[] {
  return ["mod.ts", ...SOURCE_FOLDERS.flatMap(filesUnder)].sort();
}

/** Equal names mean equal kits, so a machine that has one need not be sent it again. */
export function kitName(): string {
  const hash = createHash("sha256").update(`${Deno.version.deno} ${Deno.build.target}`);
  for (const file of ["deno.json", ...sourceFiles()]) {
    hash.update(`\0${file}\0`).update(Deno.readFileSync(join(ROOT, file)));
  }
  return `kit-${hash.digest("hex").slice(0, 12)}`;
}

async function copyPackages(kit: string): Promise<void> {
  // Threads and processes start from a URL, which no import leads to, so every file of theirs is a root.
  // A campaign's own planner may import mod.ts.
  const roots = sourceFiles().filter((file) => /^(mod|cli\/worker|(worker|outside)\/.*)\.ts$/.test(file));
  const specifiers = ["commander", ...roots.map((file) => pathToFileURL(join(ROOT, file)).href)];
  const entry = join(kit, "entry.js");
  await Deno.writeTextFile(entry, specifiers.map((each) => `import ${JSON.stringify(each)};`).join("\n"));
  const info = [Deno.execPath(), "info", "--json", "--config", join(ROOT, "deno.json")];
  // Given a plain path, `deno info` would read any # or % in it as part of a URL.
  const graph: ModuleGraph = JSON.parse(await runProgram([...info, pathToFileURL(entry).href]));
  await Deno.remove(entry);
  const broken = graph.modules.find(({ error }) => error);
  if (broken) throw new InputError(`cannot gather the worker's packages: ${broken.error}`);

  // Iterating over a set also visits what is added on the way.
  const needed = new Set(graph.modules.flatMap(({ npmPackage }) => npmPackage ?? []));
  for (const id of needed) {
    const { name, dependencies, localPath } = graph.npmPackages[id];
    await cp(localPath, join(kit, "node_modules", name), { recursive: true });
    for (const dependency of dependencies) needed.add(dependency);
  }
}

/** Makes the kit in `folder`, whole or not at all, unless it is there already. */
export async function buildKit(folder: string): Promise<void> {
  if (await Deno.stat(folder).then(() => true, () => false)) return;
  const partial = `${folder}.partial`;
  await Deno.remove(partial, { recursive: true }).catch(() => {});
  for (const file of sourceFiles()) {
    await Deno.mkdir(dirname(join(partial, file)), { recursive: true });
    await Deno.copyFile(join(ROOT, file), join(partial, file));
  }
  await copyPackages(partial);
  const { imports } = JSON.parse(await Deno.readTextFile(join(ROOT, "deno.json")));
  const config = { imports, nodeModulesDir: "manual", lock: false };
  await Deno.writeTextFile(join(partial, "deno.json"), JSON.stringify(config));
  // Or else a package.json in some folder above could have the sources read as CommonJS.
  await Deno.writeTextFile(join(partial, "package.json"), JSON.stringify({ type: "module" }));
  const deno = join(partial, "deno");
  await Deno.link(Deno.execPath(), deno).catch(() => Deno.copyFile(Deno.execPath(), deno));
  await Deno.rename(partial, folder);
}

/** Keeps a kit's Deno off the network, and its worker off any HTTP proxy that the machine sets. */
export function kitEnvironment(url: string): string[] {
  return ["DENO_NO_UPDATE_CHECK=1", "NO_COLOR=1", `NO_PROXY=${new URL(url).hostname}`];
}
