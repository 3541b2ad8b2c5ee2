// Run by `deno task test:install`. These need npm's registry, so the name keeps them out of `deno task test`.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, withTempDir } from "../support/cli.ts";
import { lacks } from "../support/needs.ts";
import { eventually, outputOf, processesWith, Running } from "../support/processes.ts";
import { assertSteadyCampaignDone, storedRuns, writeSteadyCampaign } from "../support/stored_runs.ts";

/** An installed command, and the folder that its sources are in. */
interface Installed {
  harrier: string;
  root: string;
}

/** A repository of the working tree as it is now, so that uncommitted changes are tested too. */
async function snapshot(folder: string) {
  const listed = await outputOf(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: ROOT,
  });
  const deleted = (await outputOf(["git", "ls-files", "-z", "--deleted"], { cwd: ROOT })).split("\0");
  for (const file of listed.split("\0").filter((each) => !deleted.includes(each))) {
    await Deno.mkdir(dirname(join(folder, file)), { recursive: true });
    await Deno.copyFile(join(ROOT, file), join(folder, file));
  }
  const identity = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"];
  for (const step of [["init"], ["add", "."], ["commit", "-m", "Snapshot"]]) {
    await outputOf(["git", ...identity, ...step], { cwd: folder });
  }
}

async function npmInstall(specifier: string, prefix: string): Promise<Installed> {
  await outputOf(["npm", "install", "--global", "--prefix", prefix, "--no-audit", "--no-fund", specifier]);
  return { harrier: `${prefix}/bin/harrier`, root: `${prefix}/lib/node_modules/harrier` };
}

const INSTALLERS: Record<string, (checkout: string, prefix: string) => Promise<Installed>> = {
  "npm install of a tarball": async (checkout, prefix) => {
    const tarball = (await outputOf(["npm", "pack", "--silent"], { cwd: checkout })).trim();
    const installed = await npmInstall(join(checkout, tarball), prefix);
    await Deno.remove(checkout, { recursive: true });
    return installed;
  },
  "npm install of a git URL": async (checkout, prefix) => {
    await Deno.mkdir(prefix);
    await outputOf([
      "npm",
      "install",
      "--prefix",
      prefix,
      "--no-audit",
      "--no-fund",
      `git+${pathToFileURL(checkout)}`,
    ]);
    await Deno.remove(checkout, { recursive: true });
    return { harrier: `${prefix}/node_modules/.bin/harrier`, root: `${prefix}/node_modules/harrier` };
  },
  "deno install -g": async (checkout, prefix) => {
    const heap = "--v8-flags=--heap-growing-percent=80";
    const flags = ["-g", "-A", heap, "--name", "harrier", "--config", "deno.json", "--root", prefix];
    await outputOf([Deno.execPath(), "install", ...flags, "cli/main.ts"], { cwd: checkout });
    return { harrier: `${prefix}/bin/harrier`, root: checkout };
  },
};

/** Fetches a page, then every script, style sheet and module that it leads to, and gives their paths. */
async function crawl(url: string, seen = new Set<string>()) {
  if (seen.has(url)) return seen;
  seen.add(url);
  const response = await fetch(url);
  const text = await response.text();
  assert.equal(response.status, 200, url);
  for (
    const [, link] of text.matchAll(/(?:src=|href=|from |import\()["']((?:\/?assets|\.\.?)\/[\w./-]+)["']/g)
  ) {
    await crawl(new URL(link, url).href, seen);
  }
  return seen;
}

for (const [way, install] of Object.entries(INSTALLERS)) {
  Deno.test(`after ${way}, in another folder`, { ignore: lacks("npm") }, (t) =>
    withTempDir(async (temp) => {
      await snapshot(`${temp}/checkout`);
      // A new user has none of the packages yet.
      Deno.env.set("DENO_DIR", `${temp}/deno-cache`);
      const { harrier, root } = await install(`${temp}/checkout`, `${temp}/my tools`);
      const cwd = `${temp}/work`;
      await Deno.mkdir(cwd);
      const start = (...args: string[]) => {
        const command = new Deno.Command(harrier, {
          args,
          cwd,
          detached: true,
          stdout: "piped",
          stderr: "piped",
        });
        return new Running(command, { leadsGroup: true });
      };

      await t.step("plan solves a built-in model on threads, and verify accepts the path", async () => {
        await outputOf([
          harrier,
          "plan",
          "cradle-9",
          "--threads",
          "2",
          "--shorten",
          "0",
          "--out",
          "path.json",
        ], { cwd });
        assert.equal(JSON.parse(await Deno.readTextFile(`${cwd}/path.json`)).solved, true);
        await outputOf([harrier, "verify", "cradle-9", "path.json"], { cwd });
      });

      await t.step("bad input exits with 2", () => start("plan", "no-such-model").exitsWith(2));

      await t.step("sweep serves its dashboard, stops on Ctrl-C or SIGTERM, and resumes", async () => {
        const args = [
          "sweep",
          await writeSteadyCampaign(cwd, 80),
          "--dir",
          "run",
          "--port",
          "0",
          "--workers",
          "2",
        ];
        const resultAfter = (count: number) => async () => (await storedRuns(`${cwd}/run`)).length > count;
        await using first = start(...args);
        await first.until("a result", resultAfter(0));
        // A terminal signals the whole process group; a script or a scheduler, just the one process.
        Deno.kill(-first.pid, "SIGINT");
        await first.exitsWith(130);

        await using second = start(...args);
        await second.until("another result", resultAfter((await storedRuns(`${cwd}/run`)).length));
        second.signal("SIGTERM");
        await second.exitsWith(130);
        await eventually("every process to end", async () => (await processesWith(root)).length === 0);

        await using last = start(...args, "--keep-open");
        const [, url] = await last.says(/stays at (\S+)/);
        const assets = [...await crawl(url)].join("\n");
        for (const asset of [/chart\.js/, /three\.core\.js/, /\.css/, /\.ts/]) assert.match(assets, asset);
        last.signal("SIGINT");
        await last.exitsWith(0);
        await assertSteadyCampaignDone(`${cwd}/run`, 80);
      });

      await t.step("the kit for other machines can be made", async () => {
        const kit = `${pathToFileURL(root)}/coordinator/launchers/kit.ts`;
        const build = `await (await import(${JSON.stringify(kit)})).buildKit("kit")`;
        await outputOf([Deno.execPath(), "eval", "--config", `${root}/deno.json`, build], { cwd });
        const help = ["kit/deno", "run", "-A", "--cached-only", "kit/cli/main.ts", "worker", "--help"];
        assert.match(
          await outputOf([`${cwd}/${help[0]}`, ...help.slice(1)], {
            cwd,
            env: { DENO_DIR: `${temp}/empty` },
          }),
          /--token-file/,
        );
      });

      await t.step("a script imports mod.ts and plans", async () => {
        await Deno.writeTextFile(
          `${cwd}/script.ts`,
          `import { loadProblem, plan } from "${pathToFileURL(root)}/mod.ts";
          console.log((await plan(await loadProblem("cradle-9"), { shorten: 0 })).stop);`,
        );
        await Deno.writeTextFile(`${cwd}/deno.json`, "{}");
        for (const config of [`${root}/deno.json`, "deno.json"]) {
          const run = [Deno.execPath(), "run", "-A", "--config", config, "script.ts"];
          assert.equal(await outputOf(run, { cwd }), "solved\n");
        }
      });
    }));
}
