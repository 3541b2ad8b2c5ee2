import assert from "node:assert/strict";
import { createDashboard } from "../../dashboard/app.ts";
import { race } from "./memory_campaign.ts";

async function* events(response: Response) {
  let pending = "";
  for await (const chunk of response.body!.pipeThrough(new TextDecoderStream())) {
    const parts = (pending + chunk).split("\n\n");
    pending = parts.pop()!;
    for (const part of parts) {
      const [, name, data] = /^event: (\w+)\ndata: (.*)$/s.exec(part)!;
      yield { name, data: JSON.parse(data) };
    }
  }
}

Deno.test("the stream sends a page at once, and again only when it has changed", async () => {
  const { view } = race();
  const seen = [];
  for await (const { name, data } of events(await createDashboard(view).request("/api/events?page=table"))) {
    seen.push(name === "status" ? data.done : "screen");
    if (seen.length === 3) view.addRuns(view.addCell("maze", { algorithm: "harl-c" }), [1]);
    if (seen.length > 3 && name === "screen") {
      assert.match(JSON.stringify(data), /harl-c/);
      break;
    }
  }
  assert.deepEqual(seen.slice(0, 4), [20, "screen", 20, 21]);
});

Deno.test("the page may load nothing from another origin, and has no inline script", async () => {
  const response = await createDashboard(race().view).request("/");
  const policy = response.headers.get("Content-Security-Policy")!;
  assert.match(policy, /default-src 'none'/);
  assert.doesNotMatch(policy, /unsafe|\*|https?:/);
  assert.doesNotMatch(await response.text(), /<script[^>]*>[^<]/);
});

Deno.test("a run that does not exist has no path and no trees", async () => {
  const { view, fast } = race();
  const app = createDashboard(view);
  for (const query of ["", "cell=x&seed=1", `cell=${fast.id}&seed=99`]) {
    assert.equal((await app.request(`/api/motion?${query}`)).status, 404);
    assert.equal((await app.request(`/api/trees?${query}`, { method: "POST" })).status, 404);
  }
});
