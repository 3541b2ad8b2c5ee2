import type { Command } from "../libraries/commander.ts";
import { openCampaign } from "../coordinator/store/open.ts";
import { serveDashboard, type ServerOptions } from "../coordinator/http/server.ts";
import { createDashboard } from "../dashboard/app.ts";
import { currentGroups } from "../dashboard/pacing.ts";
import { addServerFlags } from "./server_flags.ts";
import { aborted, stopSignal } from "./stop_signal.ts";

export function define(command: Command): void {
  command.argument("<dir>", "the campaign's folder");
  addServerFlags(command);
  command.action(async (dir: string, options: ServerOptions) => {
    await using view = await openCampaign(dir, { follow: true });
    // Summarised now, so that the first page does not wait for it.
    await currentGroups(view);
    const stop = stopSignal();
    const server = await serveDashboard(createDashboard(view), options, dir);
    console.error(`Dashboard: ${server.url} (Ctrl-C stops it)`);
    await aborted(stop);
    await server.close();
  });
}
