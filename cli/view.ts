import type { Command } from "../libraries/commander.ts";
import { DEFAULT_PORT, serveDashboard } from "../coordinator/http/server.ts";
import type { MovieData, ViewerData } from "../dashboard/browser/viewer/view.ts";
import { createViewApp } from "../dashboard/view_app.ts";
import { InputError } from "../planner/model/input_error.ts";
import { loadProblem } from "../problems/load.ts";
import { readResultFile } from "../problems/result_file.ts";
import { trajectoriesOf } from "../problems/trajectory/from_path.ts";
import { isMovieFile, readBackboneMovie } from "../proteins/viewing/backbone_movie.ts";
import { wholeNumber } from "./number_flags.ts";
import { addClearanceFlag, verifySaved } from "./saved_verdict.ts";
import { aborted, stopSignal } from "./stop_signal.ts";

/** A timed path of more poses than this goes to the browser as trajectories, which are far smaller. */
const MOST_POSES = 200_000;

interface Flags {
  port?: number;
  clearance?: number;
}

async function readMotion(name: string, file: string | undefined, flags: Flags): Promise<ViewerData> {
  const problem = await loadProblem(name, { onWarning: (text) => console.error(`warning: ${text}`) });
  if (file === undefined) return { problem };
  const saved = await readResultFile(file, problem), { path, times, trees, trajectories } = saved;
  if (path.length === 0 && !trajectories) return { problem, ...saved };

  const verdict = verifySaved(problem, saved, file, flags.clearance ?? problem.clearance);
  if (!verdict.valid) {
    console.error(`invalid: ${verdict.reason}`);
    return { problem, ...saved, reason: verdict.reason, fault: verdict.fault };
  }
  const isLong = times && !trees && path.length * problem.robots.length > MOST_POSES;
  return isLong ? { problem, trajectories: trajectoriesOf(problem, path, times) } : { problem, ...saved };
}

async function readMovie(file: string): Promise<MovieData | undefined> {
  if (/\.dcd$/i.test(file)) {
    throw new InputError(`${file}: a DCD file names no atoms; view a .pdb or .cif movie`);
  }
  return isMovieFile(file) ? { movie: await readBackboneMovie(file) } : undefined;
}

async function view(name: string, file: string | undefined, flags: Flags): Promise<void> {
  if (file !== undefined && [name, file].some(isMovieFile)) {
    throw new InputError(`a movie is viewed by itself: view ${[name, file].find(isMovieFile)}`);
  }
  const data = await readMovie(name) ?? await readMotion(name, file, flags);
  const stop = stopSignal();
  const server = await serveDashboard(createViewApp(data), { port: flags.port });
  console.log(server.url);
  console.error("Open this address in a browser. Ctrl-C stops the viewer.");
  await aborted(stop);
  await server.close();
}

export function define(command: Command): void {
  addClearanceFlag(command)
    .argument("<problem>", "a built-in model, a problem file, an OMPL.app .cfg, or a .pdb or .cif movie")
    .argument("[result]", "a result of plan, a .csv of trajectories, or an OMPL .path file")
    .option(
      "--port <P>",
      `port on 127.0.0.1, or 0 for any (default: ${DEFAULT_PORT} if free)`,
      wholeNumber("--port", 0, 65_535),
    )
    .action(view);
}
