import { outputOf } from "../support/processes.ts";

/** Writes a private authority's certificate, and one that it signed for 127.0.0.1 with its key. */
export async function issueCertificate(dir: string) {
  const request = (name: string, ...flags: string[]) =>
    outputOf([
      ...`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2`.split(" "),
      ...["-keyout", `${name}.key`, "-out", `${name}.pem`, "-subj", `/CN=${name}`, ...flags],
    ], { cwd: dir });
  await request("authority");
  await request(
    "server",
    ...["-CA", "authority.pem", "-CAkey", "authority.key", "-addext", "subjectAltName=IP:127.0.0.1"],
    ...["-addext", "basicConstraints=critical,CA:FALSE"],
  );
  return { authority: `${dir}/authority.pem`, cert: `${dir}/server.pem`, key: `${dir}/server.key` };
}
