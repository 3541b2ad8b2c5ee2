// deno task bench claims DIR...: the paper's rows and claims, against the results stored in these folders.
import { resolve } from "node:path";
import { openCampaign } from "../coordinator/store/open.ts";
import { InputError } from "../planner/model/input_error.ts";
import { claimsReport } from "./claims/report.ts";

export default async function (folders: string[]): Promise<void> {
  if (folders.length === 0) {
    throw new InputError(
      "claims: give the folders of campaigns such as paper-quick and bench/campaigns/claims.yaml",
    );
  }
  await using opened = new AsyncDisposableStack();
  const campaigns = [];
  // `deno task` moves to the project's folder, but the paths are relative to where they were typed.
  const typedIn = Deno.env.get("INIT_CWD") ?? ".";
  for (const folder of folders) campaigns.push(opened.use(await openCampaign(resolve(typedIn, folder))));
  console.log(claimsReport(campaigns));
}
