import { harrierCommand } from "../support/cli.ts";

/** Starts a command that serves a dashboard, and waits for its address. */
export async function serve(args: string[]) {
  const child = harrierCommand(args, { stdout: "null" }).spawn();
  const address = Promise.withResolvers<string>();
  const ended = (async () => {
    let log = "";
    for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
      const url = /(http:\/\/[\d.]+:\d+)\D/.exec(log += text)?.[1];
      if (url) address.resolve(url);
    }
    address.reject(new Error(log));
    return await child.status;
  })();
  let running = true;
  ended.then(() => running = false);
  const stop = (signal: Deno.Signal) => (running && child.kill(signal), ended);
  return { url: await address.promise, stop, [Symbol.asyncDispose]: async () => void await stop("SIGINT") };
}
