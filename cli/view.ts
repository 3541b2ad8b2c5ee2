import type { Command } from "../libraries/commander.ts";
import { DEFAULT_PORT, serveDashboard } from "../coordinator/http/server.ts";
import { createViewApp } from "../dashboard/view_app.ts";
import { loadProblem } from "../problems/load.ts";
import { readResultFile } from "../problems/result_file.ts";
import { wholeNumber } from "./number_flags.ts";
import { aborted, stopSignal } from "./stop_signal.ts";

async function view(name: string, file: string | undefined, flags: { port?: number }): Promise<void> {
  const problem = await loadProblem(name, { onWarning: (text) => console.error(`warning: ${text}`) });
  const result = file === undefined ? {} : await readResultFile(file, problem);
  const stop = stopSignal();
  const server = await serveDashboard(createViewApp({ problem, ...result }), flags);
  console.log(server.url);
  console.error("Open this address in a browser. Ctrl-C stops the viewer.");
  await aborted(stop);
  await server.close();
}

export function define(command: Command): void {
  command
    .argument("<problem>", "a built-in model, a problem file or an OMPL.app .cfg")
    .argument("[result]", "a result of plan, or an OMPL .path file")
    .option(
      "--port <P>",
      `port on 127.0.0.1, or 0 for any (default: ${DEFAULT_PORT} if free)`,
      wholeNumber("--port", 0, 65_535),
    )
    .action(view);
}
