import { basename, dirname, join } from "node:path";
import { CANNOT_RUN } from "./address_space.ts";
import type { Site } from "./launcher.ts";
import { printable } from "../../experiments/statistics/format.ts";
import { pause } from "../repeat.ts";
import { forEachLine, runProgram, startProgram } from "./programs.ts";
import {
  type Installation,
  installCommand,
  readInstallation,
  type SshTarget,
  WANTS_KIT,
  WANTS_TOKEN,
  workerSession,
} from "./ssh_commands.ts";

/** A host that has never answered is probably misspelt. One that has is tried for as long as we run. */
const FIRST_ATTEMPTS = 3;
const LONGEST_PAUSE_SECONDS = 60;
const STOP_SECONDS = 10;
const TUNNEL_SECONDS = 60;
/** ssh's own exit code when it fails. */
const SSH_FAILED = 255;

/** Keeps one worker running on one machine. */
export class SshLink {
  state: "connecting" | "connected" | "ended" = "connecting";
  readonly ended: Promise<void>;
  #everConnected = false;
  #lastSaid = "";

  constructor(
    private readonly host: SshTarget,
    private readonly kit: string,
    private readonly site: Site,
    private readonly stopping: AbortSignal,
  ) {
    this.ended = this.#keepRunning().catch((error) => this.#say(error.message)).then(() => {
      this.state = "ended";
    });
  }

  async #keepRunning(): Promise<void> {
    for (let failures = 1; !this.stopping.aborted; failures++) {
      const started = Date.now();
      const code = await this.#installAndRun();
      // Either the worker was told to stop, or it was refused and would be again.
      if (code === 0 || this.stopping.aborted) return;
      if (code === CANNOT_RUN || (!this.#everConnected && failures === FIRST_ATTEMPTS)) {
        return this.#say("giving up on this host.");
      }
      if (this.state === "connected") {
        this.#say(`the worker or its tunnel ended (exit ${code}); reconnecting.`);
      }
      this.state = "connecting";
      if (Date.now() - started > LONGEST_PAUSE_SECONDS * 1000) failures = 1;
      await pause(Math.min(2 ** (failures - 1), LONGEST_PAUSE_SECONDS), this.stopping);
    }
  }

  async #installAndRun(): Promise<number> {
    let installation: Installation | undefined;
    const code = await this.#session(
      installCommand(this.host, basename(this.kit)),
      async (line, ssh) => {
        installation ??= readInstallation(line);
        if (line.endsWith(WANTS_KIT)) await this.#sendKit(ssh.stdin);
      },
    );
    if (!installation || this.stopping.aborted) return code || 1;
    // The path of a socket holds about a hundred bytes, which TMPDIR alone may take.
    const folder = this.host.forwardsPorts ? await Deno.makeTempDir({ dir: "/tmp", prefix: "harrier-" }) : "";
    try {
      return await this.#runWorker(installation, join(folder, "ssh"));
    } finally {
      if (folder) await Deno.remove(folder, { recursive: true });
    }
  }

  async #runWorker(installation: Installation, socket: string): Promise<number> {
    const { command, openTunnel } = workerSession(this.host, installation, this.site, socket);
    let refused = false;
    const code = await this.#session(command, async (line, ssh) => {
      if (!line.endsWith(WANTS_TOKEN)) return;
      try {
        if (openTunnel) await runProgram(openTunnel, { signal: this.stopping, seconds: TUNNEL_SECONDS });
      } catch (error) {
        refused = true;
        if (!this.stopping.aborted) this.#say((error as Error).message);
        return await ssh.stdin.close().catch(() => {});
      }
      this.state = "connected";
      this.#everConnected = true;
      const writer = ssh.stdin.getWriter();
      await writer.write(new TextEncoder().encode(`${this.site.token}\n`)).catch(() => {});
      writer.releaseLock();
    });
    return refused ? SSH_FAILED : code;
  }

  async #sendKit(input: WritableStream<Uint8Array>): Promise<void> {
    const tar = startProgram(["tar", "-cf", "-", "-C", dirname(this.kit), basename(this.kit)], {
      stderr: "null",
    });
    // If the pipe breaks, ssh says why.
    await tar.stdout.pipeTo(input).catch(() => {});
    await tar.status;
  }

  /** Runs ssh to its end. To stop it we close its input, which lets a worker hand back its leases first. */
  async #session(
    command: string[],
    onLine: (line: string, ssh: Deno.ChildProcess) => Promise<void>,
  ): Promise<number> {
    const ssh = startProgram(command, { stdin: "piped" });
    const over = new AbortController();
    const hangUp = (): Promise<void> => ssh.stdin.close().catch(() => {});
    const stop = async (): Promise<void> => {
      await hangUp();
      if (this.state === "connected") await pause(STOP_SECONDS, over.signal);
      if (!over.signal.aborted) ssh.kill();
    };
    this.stopping.addEventListener("abort", () => stop().catch(() => {}), { signal: over.signal });
    const [{ code }] = await Promise.all([
      ssh.status.finally(() => over.abort()),
      forEachLine(ssh.stdout, (line) => onLine(line, ssh)),
      forEachLine(ssh.stderr, (line) => this.#say(line)),
    ]);
    await hangUp();
    return code;
  }

  /** Another machine's words must not drive this terminal, nor fill it with one complaint. */
  #say(line: string): void {
    const text = printable(line).trim();
    if (text === "" || text === this.#lastSaid) return;
    this.#lastSaid = text;
    this.site.log(`ssh ${this.host.destination}: ${text}`);
  }
}
