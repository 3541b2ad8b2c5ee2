import assert from "node:assert/strict";
import { claimsReport } from "../../bench/claims/report.ts";
import { loadCampaign } from "../../experiments/campaigns/load.ts";
import { lacks } from "../support/needs.ts";
import { ROOT } from "../support/cli.ts";
import { simulate } from "../support/results.ts";
import { markdownTable } from "../../bench/markdown.ts";

Deno.test("paper-quick and the slice give evidence on every claim, in the right direction", async () => {
  // In this world RRT takes 4 times as long as the others, Quick twice as long, and p_r = 0.25 is the best.
  const timeOf = ({ algorithm, moveProbability = 1 }) =>
    2 ** -10 * (algorithm.startsWith("rrt") ? 4 : 1) * (algorithm.includes("quick") ? 2 : 1) *
    (moveProbability === 0.25 ? 1 : 8);
  const campaigns = await Promise.all(
    ["paper-quick", `${ROOT}bench/campaigns/claims.yaml`].map(loadCampaign),
  );
  const [rows, ...claims] = claimsReport(campaigns.map((campaign) => simulate(campaign, timeOf).data)).split(
    "\n### ",
  );
  const cubicles = !lacks("ompl-resources");
  assert.equal(rows.match(/^\| (cubicles|discs|cradle)/gm)!.length, 62);
  assert.equal(rows.match(/not run/g)?.length ?? 0, cubicles ? 0 : 8);
  assert.deepEqual(claims.map((claim) => claim.includes("Not tested")), [!cubicles, ...Array(7).fill(false)]);
  assert.match(
    claims[1],
    /discs-small \| harf-c delta=10 \| rrt-c delta=10 \|.* 4\.00 \[.* faster \| 30\.2 /,
  );
  assert.match(claims[3], /harf-c delta=35 p_r=0\.25 \| harf-c delta=35 \|.* 8\.00 \[.* faster /);
  assert.match(claims[5], /cradle-9 \| harf-quick-c delta=15 \| harf-c delta=15 \|.* 0\.500 \[.* slower /);
  const [atPapers] = claims[4].split("tuned here");
  assert.match(atPapers, /discs-big \| harf-c delta=7 \| rrt-c delta=12 p_r=0.3 /);
  assert.doesNotMatch(atPapers, /rrt-c delta=12 \|/, "mass start is not the paper's tuned RRT");
  assert.doesNotMatch(claims[7], /faster|slower/);
});

Deno.test("a name with a bar or a line break stays in its cell of a Markdown table", () => {
  assert.equal(markdownTable(["model"], [["a|b\nc"]]), "| model |\n| --- |\n| a\\|b c |");
});
