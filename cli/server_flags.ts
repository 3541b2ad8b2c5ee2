import type { Command } from "../libraries/commander.ts";
import { DEFAULT_PORT } from "../coordinator/http/server.ts";
import { InputError } from "../planner/model/input_error.ts";
import { wholeNumber } from "./number_flags.ts";

/** Declares the flags that make a `ServerOptions`. */
export function addServerFlags(command: Command): Command {
  return command
    .option(
      "--host <H>",
      "address to listen on (default: 127.0.0.1); off loopback, every route needs a token",
      hostName,
    )
    .option(
      "--port <P>",
      `port, or 0 for any (default: ${DEFAULT_PORT} if free)`,
      wholeNumber("--port", 0, 65_535),
    )
    .option("--tls-cert <FILE>", "serve HTTPS with this PEM certificate chain")
    .option("--tls-key <FILE>", "the certificate's PEM private key")
    .option(
      "--allow-host <NAME>",
      "another name by which clients reach this machine (repeatable)",
      (name: string, earlier: string[] = []) => [...earlier, name],
    );
}

function hostName(text: string): string {
  const name = text.replace(/^\[(.*)\]$/, "$1");
  if (/^[\w.:-]+$/.test(name)) return name;
  throw new InputError(`--host: expected a host name or an IP address, got ${JSON.stringify(text)}`);
}
