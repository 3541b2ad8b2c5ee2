// Campaigns for programs. The work is done in a process of Harrier's own, which has Deno KV and Harrier's
// packages whatever the caller's deno.json says, and which only those who call these functions pay for.
import { fileURLToPath } from "node:url";
import { denoArguments } from "../outside/supervisor/deno_arguments.ts";
import { readLines } from "../outside/lines.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";
import type {
  CampaignResults,
  LibraryMessage,
  LibraryRequest,
  ReadCampaignOptions,
  RunCampaignOptions,
} from "./library_types.ts";

/**
 * Runs or resumes a campaign on this machine, as `sweep` does, and returns its results. `campaign` is a file,
 * a built-in name, or what a file would hold. Rejects with an {@link InputError} if it is at fault.
 */
export function runCampaign(
  campaign: string | object,
  options: RunCampaignOptions = {},
): Promise<CampaignResults> {
  const { dir, workers, retryFailed, rerunStale, paths } = options;
  return call({ run: { campaign, workers, retryFailed, rerunStale }, dir, paths }, options);
}

/** Reads the campaign that is stored in a folder, running or not. It runs nothing that is stored there. */
export function readCampaign(dir: string, { paths }: ReadCampaignOptions = {}): Promise<CampaignResults> {
  return call({ dir, paths }, {});
}

async function call(
  request: LibraryRequest,
  { signal, onProgress, log }: RunCampaignOptions,
): Promise<CampaignResults> {
  const line = JSON.stringify(request) + "\n";
  const child = new Deno.Command(Deno.execPath(), {
    args: denoArguments(fileURLToPath(new URL("./library_process.ts", import.meta.url)), "--unstable-kv"),
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  // The end of its input asks it to stop, so it also stops if this process dies.
  const input = child.stdin.getWriter();
  const stop = (): Promise<void> => input.close().catch(() => {});
  input.write(new TextEncoder().encode(line)).catch(() => {});
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  const runs: CampaignResults["runs"] = [], problems: Problem[] = [];
  try {
    for await (const text of readLines(child.stdout)) {
      const message: LibraryMessage = JSON.parse(text);
      if ("refusal" in message) throw new InputError(message.refusal);
      if ("end" in message) return { ...message.end, runs };
      if ("log" in message) log?.(message.log);
      else if ("progress" in message) onProgress?.(message.progress);
      else if ("problem" in message) problems.push(message.problem);
      else {runs.push(
          message.posed === undefined ? message.run : { ...message.run, problem: problems[message.posed] },
        );}
    }
    throw new Error("the process that ran the campaign ended early; what it had stored is kept");
  } finally {
    signal?.removeEventListener("abort", stop);
    await stop();
    await child.status;
  }
}
