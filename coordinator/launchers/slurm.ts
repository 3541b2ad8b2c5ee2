import { join } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import { pause } from "../repeat.ts";
import { buildKit } from "./kit.ts";
import type { Launched, Site } from "./launcher.ts";
import { clusterLimits } from "./slurm_commands.ts";
import { arrayOf, hasEnded, isAlive } from "./slurm_job.ts";
import { ARRAY_HINT, SlurmQueue } from "./slurm_queue.ts";
import { checkCertificate, trustedCertificates, warnOfLoopback } from "./slurm_reach.ts";
import { type Batch, prepareBatch, type SlurmPlan } from "./slurm_script.ts";
import { checkTimeLimit } from "./slurm_time.ts";
import { SlurmWatch, type Submission } from "./slurm_watch.ts";

const STOP_SECONDS = 15;

/** Removes the kits and scripts other than `kept`. Logs stay. */
async function tidy(batch: Batch, kept: string[]): Promise<void> {
  for (const { name } of await Array.fromAsync(Deno.readDir(batch.folder)).catch(() => [])) {
    const path = join(batch.folder, name);
    if (/^(kit|job)-[0-9a-f]{12}(\.sh|\.partial)?$/.test(name) && !kept.includes(path)) {
      // A network file system refuses while a node still has the binary open; the next run tries again.
      await Deno.remove(path, { recursive: true }).catch(() => {});
    }
  }
}

/** Cancels the campaign's jobs and, once they have ended, removes what they ran from. */
async function clearQueue(batch: Batch, site: Site): Promise<void> {
  const queue = new SlurmQueue(batch, AbortSignal.timeout(2000 * STOP_SECONDS));
  try {
    await queue.cancelAll();
    for (const end = Date.now() + STOP_SECONDS * 1000; Date.now() < end; await pause(0.5)) {
      if ((await queue.list()).every(hasEnded)) return await tidy(batch, []);
    }
  } catch (error) {
    site.log(`Slurm: ${(error as Error).message}; end the jobs with: scancel --name=${batch.jobName}`);
  }
}

async function writeFiles(batch: Batch, site: Site): Promise<void> {
  await Deno.mkdir(batch.folder, { recursive: true });
  if (batch.certCopy) {
    const trusted = await trustedCertificates(site);
    await checkCertificate(batch.url, trusted, site);
    await Deno.writeTextFile(batch.certCopy, trusted);
  }
  await buildKit(batch.kit);
  await Deno.writeTextFile(batch.scriptFile, batch.script);
}

/** Jobs that a killed coordinator left keep their place in the queue, unless their script is out of date. */
async function fillQueue(plan: SlurmPlan, batch: Batch, site: Site): Promise<Submission> {
  const queue = new SlurmQueue(batch, site.stop);
  const [earlier, limits] = await Promise.all([queue.list(), clusterLimits(site.stop)]);
  const left = earlier.filter(isAlive);
  const kept = new Set(left.filter((job) => job.scriptFile === batch.scriptFile).slice(0, plan.jobs));
  const outdated = left.filter((job) => !kept.has(job) && !hasEnded(job));
  const missing = plan.jobs - kept.size;
  if (missing > limits.arrayJobs) {
    throw new InputError(
      `--slurm ${plan.jobs}: this cluster's arrays hold ${limits.arrayJobs} jobs at most ` +
        `(${limits.arraySetting}); ${ARRAY_HINT}`,
    );
  }

  const expected = new Set([...kept].map(({ id }) => id));
  let othersWait = left.length > 0;
  try {
    await writeFiles(batch, site);
    await queue.cancel(outdated);
    othersWait = kept.size > 0;
    if (outdated.length > 0) {
      site.log(`Slurm: outdated jobs of an earlier run cancelled: ${outdated.length}.`);
    }
    if (kept.size > 0) site.log(`Slurm: jobs of an earlier run kept: ${kept.size}.`);
    if (missing > 0) {
      const array = await queue.submit(missing, new Set(earlier.map(({ id }) => arrayOf(id))));
      for (let index = 1; index <= missing; index++) expected.add(`${array}_${index}`);
      // With no --time, the partition's default applies, and a site may lower any limit.
      checkTimeLimit(
        "the time limit that Slurm gave the jobs",
        await queue.timeLimit(),
        plan.taskSeconds ?? 0,
      );
      site.log(
        `Slurm: submitted array ${array}_[1-${missing}] as ${batch.jobName}; logs are in ${batch.folder}`,
      );
    }
  } catch (error) {
    // An sbatch that failed or was cut short may have queued its jobs all the same.
    if (!othersWait || site.stop?.aborted) await clearQueue(batch, site);
    throw error;
  }
  await tidy(batch, [batch.kit, batch.scriptFile]);
  const dismissed = new Set(earlier.filter((job) => !kept.has(job)).map(({ id }) => id));
  return { expected, dismissed, listedSeconds: limits.listedSeconds };
}

export async function launchOnSlurm(plan: SlurmPlan, site: Site): Promise<Launched> {
  const batch = prepareBatch(plan, site);
  await warnOfLoopback(batch.url, site);
  const submission = await fillQueue(plan, batch, site);
  const stopping = new AbortController();
  const watch = new SlurmWatch(new SlurmQueue(batch, stopping.signal), site, submission);
  const exhausted = watch.run(stopping.signal);
  return {
    status: () => `Slurm: ${watch.status}`,
    exhausted,
    async stop(): Promise<void> {
      stopping.abort();
      await exhausted;
      await clearQueue(batch, site);
    },
  };
}
