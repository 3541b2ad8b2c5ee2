// Whether jobs will get through to the coordinator, as far as that can be told before they wait in the queue.
import { lookup } from "node:dns/promises";
import { readText } from "../../files/text.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { pause } from "../repeat.ts";
import type { Address, Site } from "./launcher.ts";

const HANDSHAKE_SECONDS = 5;

function hostOf(url: string): string {
  return new URL(url).hostname.replace(/^\[|\]$/g, "");
}

export async function warnOfLoopback(url: string, site: Site): Promise<void> {
  const host = hostOf(url);
  const listening = new URL(site.url).origin === url ? await lookup(host).catch(() => null) : null;
  if (listening && /^(127\.|::1$)/.test(listening.address)) {
    site.log(
      `Slurm: ${host} is a loopback address, which other nodes cannot reach; give them one with --host.`,
    );
  }
}

/** The PEM certificates that jobs trust besides the public authorities: the coordinator's, and its issuer's. */
export async function trustedCertificates({ certFile, caFile }: Address): Promise<string> {
  const files = [certFile, caFile].filter((file) => file !== undefined);
  const certificates = await Promise.all(files.map(async (file) => {
    // The file may hold the private key too, which must not be copied.
    const found = (await readText(file)).match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g);
    if (!found) throw new InputError(`${file}: not a PEM certificate`);
    return found;
  }));
  return certificates.flat().join("\n") + "\n";
}

/** Shakes hands with the coordinator as a job would. Only a refusal of its certificate is an error. */
export async function checkCertificate(url: string, trusted: string, site: Site): Promise<void> {
  const handshake = async (): Promise<void> => {
    const port = Number(new URL(url).port || 443);
    using connection = await Deno.connectTls({ hostname: hostOf(url), port, caCerts: [trusted] });
    await connection.handshake();
  };
  const over = new AbortController();
  try {
    await Promise.race([handshake(), pause(HANDSHAKE_SECONDS, over.signal)]);
  } catch (error) {
    const { message } = error as Error;
    if (!/invalid peer certificate/.test(message)) return;
    const advice = /UnknownIssuer|BadSignature/.test(message)
      ? "give the certificate of the authority that signed it as --ca-file"
      : `it must be a current certificate for the server ${hostOf(url)}, the name that --host sets`;
    throw new InputError(
      `${site.certFile}: Slurm's jobs would refuse this certificate (${message}); ${advice}`,
    );
  } finally {
    over.abort();
  }
}
