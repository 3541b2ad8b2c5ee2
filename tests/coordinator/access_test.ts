import assert from "node:assert/strict";
import { Hono } from "../../libraries/hono.ts";
import { checkHostAndOrigin, requireReadToken } from "../../coordinator/http/access.ts";
import { bodyBudget } from "../../coordinator/http/body_budget.ts";
import { startCoordinator } from "../../coordinator/coordinator.ts";
import { MAX_BODY_BYTES } from "../../coordinator/protocol/mod.ts";
import { guardedApp } from "../../coordinator/http/server.ts";
import { withTempDir } from "../support/cli.ts";
import { blockOf, campaignOf, cellOf, MODEL, reportOf, requestsOf } from "./support.ts";

const page = () => new Hono().get("*", (c) => c.text("the dashboard"));
const bearer = (token) => ({ Authorization: `Bearer ${token}` });

function withCoordinator(body) {
  return withTempDir(async (dir) => {
    await using coordinator = await startCoordinator(campaignOf(blockOf(cellOf(10), 2)), {
      dir,
      port: 0,
      dashboard: page,
    });
    const send = async (route, init) => {
      const response = await fetch(coordinator.url + route, init);
      return [response.status, await response.text()];
    };
    await body({ ...coordinator, dir, send });
  });
}

Deno.test("on loopback the dashboard is open, and every worker route needs the workers' token", () =>
  withCoordinator(async ({ dir, token, send }) => {
    assert.deepEqual(await send("/"), [200, "the dashboard"]);
    const readToken = (await Deno.readTextFile(`${dir}/read-token`)).trim();
    const problem = `/worker/problem/${MODEL.info.hash}`;
    for (
      const [method, route] of [["POST", "/worker/sync"], ["PUT", "/worker/piece/a/1/b/0"], ["GET", problem]]
    ) {
      for (const headers of [{}, bearer(readToken), bearer(token.slice(1))]) {
        assert.equal((await send(route, { method, headers }))[0], 401);
      }
    }
    assert.equal((await send(problem, { headers: bearer(token) }))[0], 200);
    for (const name of ["token", "read-token"]) {
      assert.equal((await Deno.stat(`${dir}/${name}`)).mode & 0o777, 0o600);
    }
  }));

Deno.test("malformed, oversized and foreign messages are refused and store nothing", () =>
  withCoordinator(async ({ token, send, view }) => {
    const worker = requestsOf("a");
    const post = (body) => send("/worker/sync", { method: "POST", headers: bearer(token), body });
    const [task] = JSON.parse((await post(JSON.stringify(worker())))[1]).tasks;
    const cases = [
      [worker({ results: [reportOf(task, { seconds: -1 })] }), 400, /results\.0\.figures\.seconds/],
      [worker({ results: [reportOf(task, { stop: "cancelled" })] }), 400, /not a finished run/],
      [worker({ results: [{ ...reportOf(task), path: "not base64!" }] }), 400, /results\.0\.path/],
      [worker({ results: [reportOf(task)], revision: "other" }), 409, /planner revision/],
      [{ protocol: 99, revision: "1" }, 409, /same release/],
      [null, 400, /expected object/],
      [worker({ results: [reportOf({ ...task, cellId: "unknown" })] }), 200, /tasks/],
    ];
    for (const [request, status, message] of cases) {
      const [got, text] = await post(JSON.stringify(request));
      assert.equal(got, status);
      assert.match(text, message);
    }
    assert.equal((await post("{"))[0], 400);
    assert.equal((await post(" ".repeat(MAX_BODY_BYTES + 1)))[0], 413);
    assert.deepEqual([view.runs(task.cellId), view.runs("unknown")], [[], []]);
  }));

Deno.test("a host name that is not ours and a page from another site are refused", async () => {
  const status = async (listenHost, url, origin) => {
    const app = new Hono().use(checkHostAndOrigin(listenHost, ["alias.test"])).route("/", page());
    return (await app.request(url, { headers: origin ? { origin } : {} })).status;
  };
  assert.equal(await status("127.0.0.1", "http://localhost:9999/", "http://localhost:9999"), 200);
  assert.equal(await status("127.0.0.1", "http://localhost:9999/", "http://localhost:1"), 403);
  assert.equal(await status("127.0.0.1", "http://localhost/", "null"), 403);
  assert.equal(await status("127.0.0.1", "http://127.0.0.1.other.test/"), 403);
  assert.equal(await status("0.0.0.0", "http://other.test/"), 403);
  assert.equal(await status("0.0.0.0", "http://alias.test/"), 200);
  assert.equal(await status("0.0.0.0", "http://192.0.2.1/"), 200);
});

Deno.test("off loopback every route needs the read-only token", () =>
  withTempDir(async (dir) => {
    const app = await guardedApp({ dashboard: page() }, { host: "0.0.0.0" }, dir);
    const headers = bearer((await Deno.readTextFile(`${dir}/read-token`)).trim());
    for (const route of ["/", "/api/events", "/assets/main.css", "/sign-in", "/worker/sync"]) {
      assert.equal((await app.request(route)).status, 401);
      assert.equal((await app.request(route, { headers })).status, 200);
    }
    await assert.rejects(guardedApp({ dashboard: page() }, { host: "0.0.0.0" }), /only loopback/);
  }));

Deno.test("signing in sets a cookie that opens the dashboard, at the page that was asked for", async () => {
  const token = "0123456789abcdef";
  const app = new Hono().route("/", requireReadToken(token)).route("/", page());
  assert.doesNotMatch(await (await app.request('/?model="><script>')).text(), /<script>/);
  const signIn = (token) =>
    app.request("/sign-in", { method: "POST", body: new URLSearchParams({ token, query: "page=table" }) });
  const refused = await signIn("wrong");
  assert.deepEqual([refused.status, refused.headers.get("set-cookie")], [401, null]);
  const { headers } = await signIn(` ${token}\n`);
  assert.equal(headers.get("location"), "/?page=table");
  assert.match(headers.get("set-cookie"), /HttpOnly/);
  assert.equal(
    (await app.request("/", { headers: { cookie: headers.get("set-cookie").split(";")[0] } })).status,
    200,
  );
});

Deno.test("requests beyond the byte budget wait their turn, and a stalled one does not block them", async () => {
  const events = [];
  const stall = Promise.withResolvers();
  const app = new Hono().use(bodyBudget(100)).post("/:name", async (c) => {
    const name = c.req.param("name");
    events.push(`${name} in`);
    await (name === "stalled" ? stall.promise : undefined);
    events.push(`${name} out`);
    return c.text("");
  });
  const send = (name) => app.request(`/${name}`, { method: "POST", headers: { "content-length": "100" } });
  const stalled = send("stalled");
  await Promise.all([send("a"), send("b")]);
  assert.deepEqual(events, ["stalled in", "a in", "a out", "b in", "b out"]);
  stall.resolve();
  await stalled;
});
