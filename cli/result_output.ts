import { extname } from "node:path";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";
import type { PlanResult } from "../planner/model/result.ts";
import { earliestTimes } from "../planner/model/schedule.ts";
import { checkWritable, isSameFile } from "../files/output.ts";
import { resultPieces } from "../problems/format.ts";
import { formatPathFile } from "../problems/omplapp/path_file.ts";

/** The text that a result is saved as, whole or in pieces; undefined when it is unsolved and the format holds only a path. */
export type ResultFormatter = (result: PlanResult) => string | Iterable<string> | undefined;

/** The format that a file's extension asks for. Refuses, before any planning, whatever would fail after it. */
export async function prepareResultFile(
  path: string,
  problem: Problem,
  { inputs, trees }: { inputs: string[]; trees: boolean },
): Promise<ResultFormatter> {
  for (const input of inputs) {
    if (await isSameFile(path, input)) {
      throw new InputError(`${path}: the problem is read from this file; name another`);
    }
  }
  await checkWritable(path);
  const extension = extname(path).toLowerCase();
  if (extension === ".json") return resultPieces;
  if (![".csv", ".path", ".pdb"].includes(extension)) {
    throw new InputError(`${path}: expected a .json, .csv, .path or .pdb file`);
  }
  if (trees) throw new InputError(`${path}: only a .json result holds trees`);
  if (extension === ".path") return (result) => result.solved ? formatPathFile(result.path) : undefined;
  if (extension === ".csv") {
    const { formatTrajectories } = await import("../problems/trajectory/csv_writer.ts");
    return ({ solved, path, times }) =>
      solved ? formatTrajectories(problem, path, times ?? earliestTimes(problem, path)) : undefined;
  }
  const { checkPdbOutput, formatPdbTrajectory } = await import("../proteins/trajectory.ts");
  checkPdbOutput(problem);
  return (result) => result.solved ? formatPdbTrajectory(problem, result.path) : undefined;
}
