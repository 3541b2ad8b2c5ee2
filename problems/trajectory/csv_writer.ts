import { formatCsv } from "../../files/csv.ts";
import type { Path, Problem } from "../../planner/model/problem.ts";
import { trajectoryColumns } from "./csv_reader.ts";
import { trajectoriesOf } from "./from_path.ts";

/** A timed path as rows of `robot,t,` and a pose. Robots go by number, so no text of the user's is in the table. */
export function formatTrajectories(problem: Problem, path: Path, times: number[]): string {
  const rows = trajectoriesOf(problem, path, times).flatMap(({ times, poses }, robot) =>
    poses.map((pose, at) => [robot, times[at], ...pose])
  );
  return formatCsv(trajectoryColumns(problem.space), rows);
}
