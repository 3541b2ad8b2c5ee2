// `deno task chaos [SEED]`: the chaos test with 100 kills. A failure leaves its campaign folders to look at.
import { KILLS_A_ROUND, runChaos } from "./chaos.ts";

const KILLS = 100;

const [seed = "1", ...rest] = Deno.args;
if (!/^\d{1,15}$/.test(seed) || rest.length > 0) {
  console.error("usage: deno task chaos [SEED]");
  Deno.exit(2);
}
const folder = await Deno.makeTempDir({ prefix: "harrier-chaos-" });
console.error(`${KILLS} kills with seed ${seed}, in ${folder}. This takes a few minutes.`);
const events = await runChaos(folder, Number(seed), KILLS / KILLS_A_ROUND);
await Deno.remove(folder, { recursive: true });
console.log("| event | count |\n| --- | --: |");
for (const [event, count] of events) console.log(`| ${event} | ${count} |`);
