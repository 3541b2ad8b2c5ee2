import assert from "node:assert/strict";
import { startCoordinator } from "../../coordinator/coordinator.ts";
import { withTempDir } from "../support/cli.ts";
import { blockOf, campaignOf, cellOf, reportOf, requestsOf } from "./support.ts";

Deno.test("progress says finished as soon as a worker has been told so", () =>
  withTempDir(async (dir) => {
    await using coordinator = await startCoordinator(campaignOf(blockOf(cellOf(10), 1)), { dir, port: 0 });
    const request = requestsOf("only");
    const sync = async (fields = {}) => {
      const headers = { Authorization: `Bearer ${coordinator.token}`, "Content-Type": "application/json" };
      const body = JSON.stringify(request(fields));
      return await (await fetch(`${coordinator.url}/worker/sync`, { method: "POST", headers, body })).json();
    };
    const { tasks } = await sync();
    assert.equal(coordinator.view.progress().state, "running");
    assert((await sync({ results: tasks.map((task) => reportOf(task)) })).finished);
    assert.equal(coordinator.view.progress().state, "finished");
  }));
