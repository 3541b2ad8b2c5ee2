import assert from "node:assert/strict";
import { harrier, ROOT, withTempDir } from "../support/cli.ts";
import { issueCertificate } from "./certificates.ts";

const LOOPBACK = { hostname: "127.0.0.1", port: 0, onListen() {} };

Deno.test("a worker started by hand goes past the environment's proxy, unless it is asked to use it", () =>
  withTempDir(async (dir) => {
    const { authority, cert, key } = await issueCertificate(dir);
    // A refusal ends the worker, which prints who made it.
    const refusing = (name: string, tls = {}) =>
      Deno.serve({ ...LOOPBACK, ...tls }, () => new Response(`this is the ${name}`, { status: 401 }));
    await using proxy = refusing("proxy");
    await using plain = refusing("coordinator");
    await using secure = refusing("coordinator", {
      cert: await Deno.readTextFile(cert),
      key: await Deno.readTextFile(key),
    });
    const proxyUrl = `http://127.0.0.1:${proxy.addr.port}`;
    const names = ["http_proxy", "https_proxy", "all_proxy"].flatMap((name) => [name, name.toUpperCase()]);
    const env = {
      ...Object.fromEntries(names.map((name) => [name, proxyUrl])),
      NO_PROXY: "",
      no_proxy: "",
      HARRIER_TOKEN: "secret",
      DENO_NO_UPDATE_CHECK: "1",
    };
    const [http, https] = [`http://127.0.0.1:${plain.addr.port}`, `https://127.0.0.1:${secure.addr.port}`];
    const flags = ["--threads=1", "--patience=20"];
    const installed = async (...args: string[]) =>
      (await harrier(["worker", ...args, ...flags], { env })).stderr;
    const run = async (...args: string[]) =>
      new TextDecoder().decode(
        (await new Deno.Command(Deno.execPath(), { args: [...args, ...flags], env, cwd: ROOT }).output())
          .stderr,
      );
    const withoutTheVariable =
      "run --allow-net --allow-read --allow-sys --allow-env --deny-env=NO_PROXY cli/main.ts";
    const [asked, ...direct] = await Promise.all([
      installed(http, "--use-proxy"),
      installed(http),
      run("task", "worker", https, "--ca-file", authority),
      run(...withoutTheVariable.split(" "), "worker", http),
    ]);
    assert.match(asked, /this is the proxy/);
    for (const output of direct) assert.match(output, /this is the coordinator/);
  }));
