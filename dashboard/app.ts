import { type Context, Hono, HTTPException, secureHeaders, streamSSE } from "../libraries/hono.ts";
import type { Problem } from "../planner/model/problem.ts";
import type { CampaignView } from "../coordinator/store/view.ts";
import type { Cell, Run } from "../experiments/records.ts";
import { assetRoutes, prepareModules } from "./assets.ts";
import type { ViewerData } from "./browser/viewer/view.ts";
import { streamPage } from "./events.ts";
import { currentGroups } from "./pacing.ts";
import { findRun } from "./pages/run.ts";
import { growsTrees, regrowTrees } from "./repeat/trees.ts";
import { ENTRY, shell } from "./shell.ts";

const SELF = ["'self'"];
const NONE = ["'none'"];
const POLICY = {
  defaultSrc: NONE,
  scriptSrc: SELF,
  styleSrc: SELF,
  imgSrc: SELF,
  connectSrc: SELF,
  baseUri: NONE,
  formAction: NONE,
  frameAncestors: NONE,
};

function queryOf(context: Context): URLSearchParams {
  return new URL(context.req.url).searchParams;
}

async function requestedRun(view: CampaignView, context: Context): Promise<[Problem, Cell, Run]> {
  const found = findRun(await currentGroups(view), queryOf(context));
  const problem = found && !found.contender.cell.external &&
    await view.problem(found.group.model.hash, found.run.seed);
  if (!problem) {
    throw new HTTPException(404, { message: "this campaign has no such run, or not its problem" });
  }
  return [problem, found.contender.cell, found.run];
}

async function viewerData(view: CampaignView, problem: Problem, cell: Cell, run: Run): Promise<ViewerData> {
  const path = await view.path(cell.id, run.seed);
  if (!path?.length) return { problem };
  const times = await view.times(cell.id, run.seed);
  if (!run.fault) return { problem, path, times };
  const edge = Math.max(0, Math.min(Math.floor(run.fault.at), path.length - 2));
  const fault = { edge, fraction: run.fault.at - edge, bodies: run.fault.bodies };
  return { problem, path, times, fault, reason: run.error?.split("\n")[0] };
}

/** The dashboard's routes. The server that mounts them decides who may reach them. */
export function createDashboard(view: CampaignView): Hono {
  let growingTrees = false;
  // Begun now, so that the first visitor does not wait. A failure shows when the browser asks for the module.
  const document = prepareModules(ENTRY).catch(() => []).then(shell);
  return new Hono()
    // HSTS would bind every other service on the host, and plain HTTP cannot have an opener policy.
    .use(secureHeaders({
      contentSecurityPolicy: POLICY,
      strictTransportSecurity: false,
      crossOriginOpenerPolicy: false,
      originAgentCluster: false,
      referrerPolicy: "same-origin",
    }))
    .get("/", (context) => context.html(document))
    .get("/api/events", (context) => {
      // Asks a reverse proxy not to hold events back.
      context.header("X-Accel-Buffering", "no");
      return streamSSE(context, (stream) => streamPage(stream, view, queryOf(context)));
    })
    .get("/api/motion", async (context) => {
      return context.json(await viewerData(view, ...await requestedRun(view, context)));
    })
    .post("/api/trees", async (context) => {
      const requested = await requestedRun(view, context);
      if (!growsTrees(requested[1])) {
        return context.text("only Harrier's own tree planners are repeated here", 400);
      }
      if (growingTrees) return context.text("another run is being repeated; try again in a few seconds", 429);
      growingTrees = true;
      const answer = await regrowTrees(...requested).finally(() => growingTrees = false);
      if ("error" in answer) return context.text(answer.error, 500);
      return context.body(answer.json, 200, { "Content-Type": "application/json" });
    })
    .route("/", assetRoutes());
}
