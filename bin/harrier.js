#!/usr/bin/env node
// @ts-check
// The `harrier` command of an npm install: runs cli/main.ts under Deno, and stands in for that process.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** @type {NodeJS.Signals[]} */
const FORWARDED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGUSR2"];

/**
 * The binary itself, since the `deno` package's own launcher passes no signal on. This needs no install
 * script to have run. Where the package is left out, a Deno on the PATH serves.
 * @returns {string}
 */
function findDeno() {
  try {
    return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
  } catch {
    return "deno";
  }
}

/**
 * @param {string} path
 * @returns {string}
 */
function inPackage(path) {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

/**
 * Under a low `ulimit -v`, Deno aborts with a C stack trace that does not name the limit.
 * @returns {void}
 */
function explainAddressLimit() {
  if (process.platform !== "linux") return;
  const bytes = Number(readFileSync("/proc/self/limits", "utf8").match(/^Max address space\s+(\d+)/m)?.[1]);
  if (!(bytes < 2 ** 36)) return;
  console.error(
    `harrier: ulimit -v is ${bytes / 1024} kB here, but Deno reserves 32 GB of addresses and more for each ` +
      "thread, though it uses little memory. Lift the limit, or have memory limited by cgroups instead.",
  );
}

const args = [
  "run",
  "-A",
  // As in the sweep task: left alone, V8 lets a busy coordinator's garbage grow to many times its live heap.
  ...process.argv[2] === "sweep" ? ["--v8-flags=--heap-growing-percent=80"] : [],
  "--config",
  inPackage("deno.json"),
  inPackage("cli/main.ts"),
  ...process.argv.slice(2),
];
const deno = spawn(findDeno(), args, {
  stdio: "inherit",
  env: { DENO_NO_UPDATE_CHECK: "1", ...process.env },
});

for (const signal of FORWARDED_SIGNALS) process.on(signal, () => deno.kill(signal));
deno.on("error", (error) => {
  console.error(`harrier: cannot start Deno (${error.message}); install Deno 2.9 and put it on the PATH`);
  process.exit(2);
});
deno.on("exit", (code, signal) => {
  if (signal === "SIGTRAP" || signal === "SIGABRT" || signal === "SIGILL") explainAddressLimit();
  process.exit(signal ? 128 + constants.signals[signal] : code ?? 1);
});
