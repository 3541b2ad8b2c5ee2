// A user's ssh configuration is written for logging in. What it says of reaching and authenticating is kept,
// and what would disturb a program's session is undone.
import { InputError } from "../../planner/model/input_error.ts";
import { notInstalled } from "./programs.ts";

const ALWAYS = [
  "BatchMode=yes",
  "ConnectTimeout=20",
  "ExitOnForwardFailure=yes",
  "ServerAliveInterval=15",
  "ServerAliveCountMax=4",
];

/** The harmless value of each. One is passed only if ssh shows another, since an older ssh would refuse the name. */
const HARMLESS = {
  // Any other would keep ssh from the tunnel's near end, 127.0.0.1.
  AddressFamily: ["any", "inet"],
  ChannelTimeout: ["none"],
  ForkAfterAuthentication: ["no"],
  ForwardAgent: ["no"],
  ForwardX11: ["no"],
  LogLevel: ["INFO", "ERROR"],
  PermitLocalCommand: ["no"],
  RemoteCommand: ["none"],
  SessionType: ["default"],
  StdinNull: ["no"],
  Tunnel: ["no", "false"],
  VisualHostKey: ["no"],
};

/** How to call ssh for one host. */
export interface SshOptions {
  flags: string[];
  /** Whether the configuration forwards ports of its own, which must not be opened. */
  forwardsPorts: boolean;
}

export function optionFlags(...options: string[]): string[] {
  return options.flatMap((option) => ["-o", option]);
}

/** Asks ssh what its configuration comes to for the host. This connects to nothing. */
export function readSshOptions(destination: string, configFile?: string): SshOptions {
  const config = configFile ? ["-F", configFile] : [];
  const args = ["-G", ...config, ...optionFlags("ClearAllForwardings=no"), "--", destination];
  let answer: Deno.CommandOutput;
  try {
    answer = new Deno.Command("ssh", { args, stdin: "null" }).outputSync();
  } catch (error) {
    throw notInstalled("ssh", error);
  }
  const decoder = new TextDecoder();
  if (!answer.success) throw new InputError(`ssh failed: ${decoder.decode(answer.stderr).trim()}`);
  const shown = decoder.decode(answer.stdout);
  const overrides = Object.entries(HARMLESS).flatMap(([name, values]) => {
    const value = shown.match(new RegExp(`^${name} (.*)`, "im"))?.[1];
    return value === undefined || values.includes(value) ? [] : `${name}=${values[0]}`;
  });
  return {
    flags: [...config, ...optionFlags(...ALWAYS, ...overrides)],
    forwardsPorts: /^(local|remote|dynamic)forward /m.test(shown),
  };
}

/** For showing commands on a machine whose ssh cannot be asked. */
export function assumedSshOptions(configFile?: string): SshOptions {
  return {
    flags: [...configFile ? ["-F", configFile] : [], ...optionFlags(...ALWAYS)],
    forwardsPorts: false,
  };
}
