// `plan --out X.pdb`: a planned path of rigid domains as a PDB file.
import type { Atom, Path, Pose, Problem } from "../planner/model/problem.ts";
import { placePoint } from "../planner/geometry/poses.ts";
import { compose, invert } from "./geometry/poses.ts";
import { least } from "./geometry/lists.ts";
import { evenSteps, pacePath } from "./plan/pace.ts";
import { reachesOf } from "./plan/problem.ts";
import { LARGEST_PDB_COORDINATE, pdbWriter, refusePdb } from "./writing/pdb.ts";

interface Entry {
  atom: Atom;
  robot: number;
  centre: number[];
}

/** In angstroms. */
const FRAME_STEP = 0.5;
const MOST_FRAMES = 200;
/** Keeps the file small enough to read back. */
const MOST_RECORDS = 2_000_000;

function layOut(
  { robots, bounds }: Problem,
): { balls: number[][][]; entries: Entry[]; write: ReturnType<typeof pdbWriter> } {
  const balls = robots.map(({ shape, atoms }, robot) =>
    "balls" in shape && shape.balls.length === atoms?.length
      ? shape.balls
      : refusePdb(`robot ${robot} has no atoms; make the problem with "generate domains"`)
  );
  const unsorted = robots.flatMap(({ atoms }, robot) =>
    atoms!.map((atom, index) => ({ atom, robot, centre: balls[robot][index] }))
  );
  // Chain by chain in the order of the sequence, whatever the domains, so that viewers draw whole backbones.
  const entries = [...Map.groupBy(unsorted, ({ atom }) => atom.chain).values()]
    .flatMap((members) => members.sort((a, b) => a.atom.number - b.atom.number));
  if ([...bounds.min, ...bounds.max].some((value) => Math.abs(value) > LARGEST_PDB_COORDINATE)) {
    refusePdb("its columns cannot hold coordinates as large as the bounds");
  }
  const cast = {
    atoms: entries.map(({ atom }) => atom),
    domainOf: entries.map(({ robot }) => robot),
    domains: [],
  };
  return { balls, entries, write: pdbWriter(cast) };
}

/** Fails now, before planning, if the problem's motion could not be written as a PDB file. */
export function checkPdbOutput(problem: Problem): void {
  layOut(problem);
}

/** Poses that agree to this are one, given the three decimals of a structure file. */
const SAME_POSE = 2e-3;

/**
 * The same path as seen from the largest domain that ends where it starts, as an aligned one does. The
 * planner is free to move that one too, and only the motion of the others against it means anything.
 */
function seenFromStillDomain({ obstacles }: Problem, path: Path, sizes: number[], reaches: number[]): Path {
  const [first, last] = [path[0], path.at(-1)!];
  const returns = (robot: number): boolean =>
    compose(invert(first[robot]), last[robot]).slice(0, 6).every((value) => Math.abs(value) < SAME_POSE);
  const still = least([...sizes.keys()].filter(returns), (robot) => -sizes[robot]);
  if (still === undefined || sizes.length < 2 || obstacles.length > 0) return path;
  const seen = (poses: Pose[]): Pose[] =>
    poses.map((pose) => compose(compose(first[still], invert(poses[still])), pose));
  // Seen so, an edge is curved, and only short pieces of it are straight.
  return evenSteps(pacePath(path, reaches), FRAME_STEP / 5, 50 * MOST_FRAMES).map(seen);
}

/** The motion as a PDB file of evenly paced models. The B-factor column holds the robot's index. */
export function formatPdbTrajectory(problem: Problem, path: Path): string {
  const { balls, entries, write } = layOut(problem);
  const reaches = reachesOf(balls.map((balls) => ({ shape: { balls } })));
  const shown = seenFromStillDomain(problem, path, balls.map(({ length }) => length), reaches);
  const most = Math.min(MOST_FRAMES, Math.floor(MOST_RECORDS / entries.length));
  const frames = evenSteps(pacePath(shown, reaches), FRAME_STEP, most).values()
    .map((poses) =>
      Float64Array.from(entries.flatMap(({ robot, centre }) => placePoint(poses[robot], centre)))
    );
  return [...write(frames)].join("");
}
