import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../planner/model/input_error.ts";
import type { MorphReport } from "../proteins/report.ts";
import { tableHeader, tableRow } from "./markdown.ts";
import { domainAngles, endsRmsd, entryPath, matchDomain } from "./proteins/judge.ts";
import { checkMovie, linearMovie } from "./proteins/movie_check.ts";
import { type Pair, PAIRS } from "./proteins/pairs.ts";
import { readModels } from "./proteins/pdb_models.ts";

const MAIN = fileURLToPath(new URL("../cli/main.ts", import.meta.url));

/** Runs the command as a user would. The peak of its memory is known on Linux only. */
async function timeMorph(args: string[]): Promise<{ seconds: number; megabytes: number }> {
  const began = performance.now();
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", MAIN, "morph", ...args],
    stderr: "piped",
  }).spawn();
  let megabytes = NaN;
  const watch = setInterval(async () => {
    const status = await Deno.readTextFile(`/proc/${child.pid}/status`).catch(() => "");
    megabytes = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) / 1024 || megabytes;
  }, 50);
  const { code, stderr } = await child.output().finally(() => clearInterval(watch));
  if (code > 1) throw new InputError(new TextDecoder().decode(stderr));
  return { seconds: (performance.now() - began) / 1000, megabytes };
}

async function measure(pair: Pair, folder: string, scratch: string): Promise<unknown[]> {
  const [out, reportFile] = ["movie.pdb", "report.json"].map((name) => join(scratch, name));
  const model = pair.endModel ? ["--end-model", String(pair.endModel)] : [];
  const { seconds, megabytes } = await timeMorph([
    ...pair.files.map((entry) => entryPath(folder, entry)),
    ...model,
    "--out",
    out,
    "--report",
    reportFile,
  ]);
  const report: MorphReport = JSON.parse(await Deno.readTextFile(reportFile)), movie = readModels(out);
  const ours = checkMovie(movie.frames);
  const linear = checkMovie(linearMovie(movie.frames));
  const angles = domainAngles(movie, report);
  const matches = pair.dynDom?.map(({ residues }) => matchDomain(report, residues));
  return [
    pair.name,
    report.proved.holds ? report.proved.method : "unproved",
    (matches?.map(({ domain }) => angles[domain]) ?? angles.slice(1)).map((angle) => angle.toFixed(1)).join(
      ", ",
    ),
    pair.dynDom?.map(({ angle }) => angle.toFixed(1)).join(", ") ?? "",
    matches?.map(({ share }) => `${Math.floor(100 * share)}%`).join(", ") ?? "",
    movie.keys.length,
    movie.frames.length,
    `${ours.bond.toFixed(2)} (${linear.bond.toFixed(2)})`,
    `${ours.clashes} (${linear.clashes})`,
    ours.step.toFixed(2),
    endsRmsd(movie, pair, folder, report).toFixed(3),
    seconds.toFixed(1),
    megabytes.toFixed(0),
  ];
}

/**
 * `morph` on real pairs, measured from the files that it writes. Arguments choose pairs by their first entry,
 * as `4ake`.
 */
export default async function (args: string[]): Promise<void> {
  const folder = Deno.env.get("STRUCTURE_RESOURCES"), firsts = PAIRS.map(({ files }) => files[0]);
  if (!folder) {
    throw new InputError(
      `set STRUCTURE_RESOURCES to a folder with ${
        [...new Set(PAIRS.flatMap(({ files }) => files))].join(", ")
      }`,
    );
  }
  const unknown = args.find((entry) => !firsts.includes(entry));
  if (unknown) throw new InputError(`no pair starts with ${unknown}; they start with ${firsts.join(", ")}`);
  console.log("Lengths are in Å. In brackets: linear interpolation between the same ends.\n");
  console.log(tableHeader(
    ["pair", "cores' path"],
    [
      "angles",
      "DynDom's",
      "its residues matched",
      "atoms",
      "frames",
      "worst bond",
      "clashes",
      "step",
      "ends",
      "seconds",
      "MB",
    ],
  ));
  const scratch = await Deno.makeTempDir({ prefix: "harrier-" });
  try {
    for (const pair of PAIRS.filter(({ files }) => args.length === 0 || args.includes(files[0]))) {
      console.log(tableRow(await measure(pair, folder, scratch)));
    }
  } finally {
    await Deno.remove(scratch, { recursive: true });
  }
}
