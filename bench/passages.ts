// `deno task bench passages [OPTIONS] [PROBLEM...]`: OMPL.app's suite at default settings, beside OMPL's best.
//   --seeds N (5)   --limit SECONDS (120)   --peers SECONDS (their limit, 20; 0 leaves them out)   --reference BINARY
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";
import { compileScene } from "../planner/bodies/rigid/compile_scene.ts";
import { verifyPath } from "../planner/verify/mod.ts";
import { loadProblem } from "../problems/load.ts";
import { tableHeader, tableRow } from "./markdown.ts";
import { ours, seedsFrom } from "./ompl/contenders.ts";
import { pinToOneCore } from "./ompl/one_core.ts";
import { bestOfOmpl, type Entry, measure, referenceBinary, summarise } from "./passages/entries.ts";

/** Those of OMPL.app's problems that are geometric and whole. Of the others, two need dynamics, two lack a mesh,
 * `cubicles_opt` repeats `cubicles`, and the goal of `escape` is in collision. */
const SUITE = {
  "2D": ["Barriers", "BugTrap_planar", "Maze_planar", "RandomPolygons_planar", "UniqueSolutionMaze"],
  "3D": [
    ...["Easy", "cubicles", "Twistycool", "Abstract", "Home", "Apartment", "Apartment_hard", "alpha-1.5"],
    ...["Twistycooler", "bugtrap", "alpha-1.2", "alpha-1.1", "alpha-1.0", "spirelli"],
  ],
};

const OPTIONS = {
  seeds: { type: "string", default: "5" },
  limit: { type: "string", default: "120" },
  peers: { type: "string", default: "20" },
  reference: { type: "string" },
} as const;

/** A name of the suite stands for its file. Any other is a built-in model or a problem file. */
function locate(name: string): string {
  const folder = Object.entries(SUITE).find(([, names]) => names.includes(name))?.[0];
  if (!folder) return name;
  const resources = Deno.env.get("OMPL_RESOURCES");
  if (!resources) throw new InputError(`${name}: set OMPL_RESOURCES to OMPL.app's resources folder`);
  return join(resources, folder, `${name}.cfg`);
}

function readOptions(
  args: string[],
): { names: string[]; reference?: string } & Record<"seeds" | "limit" | "peers", number> {
  try {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    const seeds = Number(values.seeds), limit = Number(values.limit), peers = Number(values.peers);
    if (!(Number.isInteger(seeds) && seeds > 0 && limit > 0 && peers >= 0)) {
      throw new Error("--seeds takes a positive whole number, and --limit and --peers take seconds");
    }
    const names = positionals.length > 0 ? positionals : Object.values(SUITE).flat();
    return { names, seeds, limit, peers, reference: values.reference };
  } catch (error) {
    throw new InputError((error as Error).message);
  }
}

async function measureOurs(problem: Problem, seeds: number[], limit: number): Promise<Entry> {
  const entry = await measure(ours(compileScene(problem), {}), seeds, limit);
  for (const [index, { path }] of entry.entries()) {
    const verdict = path.length > 0 && verifyPath(problem, path);
    if (verdict && !verdict.valid) {
      throw new Error(`${problem.name}, seed ${seeds[index]}: ${verdict.reason}`);
    }
  }
  return entry;
}

export default async function passages(args: string[]): Promise<void> {
  const { names, seeds: count, limit, peers, reference } = readOptions(args), seeds = seedsFrom(1, count);
  using _core = pinToOneCore();
  console.log(
    `Median CPU seconds to the first path over ${count} seeds, with the number solved where some were not. ` +
      `Limits: ${limit} s${
        peers ? `, and ${peers} s for the others` : ""
      }. Every path of Harrier's passed \`verify\`.\n`,
  );
  console.log(tableHeader(["problem"], [
    ...["Harrier", "its slowest"],
    ...peers && reference ? ["reference binary"] : [],
    ...peers ? ["OMPL's best", "its paths that collide"] : [],
  ]));
  for (const name of names) {
    const file = locate(name),
      problem = await loadProblem(file),
      entry = await measureOurs(problem, seeds, limit);
    const cells = [basename(name), summarise(entry), summarise(entry, Math.max)];
    if (peers && reference) {
      const isReadable = problem.space === "se3" && file.endsWith(".cfg");
      cells.push(
        isReadable ? summarise(await measure(referenceBinary(reference, file), seeds, peers, peers)) : "",
      );
    }
    if (peers) cells.push(...await bestOfOmpl(problem, seeds, peers));
    console.log(tableRow(cells));
  }
}
