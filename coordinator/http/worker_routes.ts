import { Hono, HTTPException } from "../../libraries/hono.ts";
import type { z } from "../../libraries/zod.ts";
import type { Campaign } from "../../experiments/records.ts";
import { PLANNER_REVISION } from "../../planner/model/result.ts";
import { limitBody, requireWorkerToken } from "./access.ts";
import { bodyBudget } from "./body_budget.ts";
import type { Dispatcher } from "../dispatch/dispatcher.ts";
import {
  greetingSchema,
  MAX_BODY_BYTES,
  PIECE_BYTES,
  PIECE_ROUTE,
  pieceParamsSchema,
  PLANNER_ROUTE,
  PROBLEM_ROUTE,
  PROTOCOL_VERSION,
  SYNC_ROUTE,
  syncRequestSchema,
} from "../protocol/mod.ts";
import { StoreError } from "../store/journal.ts";
import type { StoreWriter } from "../store/writer.ts";

/** Enough to fill the next commit while one is being written. */
const ADMITTED_BYTES = 1_500_000;

/** The HTTP side of the protocol. These routes need the workers' token, on loopback too. */
export function workerRoutes(
  dispatcher: Dispatcher,
  store: StoreWriter,
  token: string,
  planners?: Campaign["planners"],
): Hono {
  return new Hono()
    .onError((error, c) => {
      if (error instanceof StoreError) return c.text(error.message, 507);
      throw error;
    })
    .use("/worker/*", requireWorkerToken(token), bodyBudget(ADMITTED_BYTES))
    .post(SYNC_ROUTE, limitBody(MAX_BODY_BYTES), async (c) => {
      const body = await readJson(c.req.raw).catch(() => refuse(400, "the body is not JSON"));
      const { protocol, revision } = check(greetingSchema, body);
      if (protocol !== PROTOCOL_VERSION || revision !== PLANNER_REVISION) {
        refuse(
          409,
          `the coordinator has protocol ${PROTOCOL_VERSION} and planner revision ${PLANNER_REVISION}, and this ` +
            `worker has ${protocol} and ${revision}; run the same release on both`,
        );
      }
      return c.json(await dispatcher.sync(check(syncRequestSchema, body)));
    })
    .get(`${PROBLEM_ROUTE}/:hash`, async (c) => {
      const problem = await store.source(c.req.param("hash")) ?? refuse(404, "no such problem");
      return c.body(JSON.stringify(problem), 200, { "Content-Type": "application/json" });
    })
    .get(
      `${PLANNER_ROUTE}/:hash`,
      (c) => c.json(planners?.get(c.req.param("hash")) ?? refuse(404, "no such planner")),
    )
    .put(`${PIECE_ROUTE}/:cellId/:seed/:upload/:index`, limitBody(PIECE_BYTES), async (c) => {
      const { upload, index, ...task } = check(pieceParamsSchema, c.req.param());
      const bytes = await c.req.raw.arrayBuffer().catch(() => refuse(400, "the body is cut short"));
      if (store.cell(task.cellId)) await store.addPathPiece(task, upload, index, new Uint8Array(bytes));
      return c.body(null, 204);
    });
}

/** What a request has read lingers until a full collection, so its bytes are freed here and parsed apart. */
async function readJson(request: Request): Promise<unknown> {
  const bytes = await request.arrayBuffer();
  const text = new TextDecoder().decode(bytes);
  bytes.transfer(0);
  return JSON.parse(text);
}

function check<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const { data, error } = schema.safeParse(value);
  return error ? refuse(400, `${error.issues[0].path.join(".")}: ${error.issues[0].message}`) : data;
}

function refuse(status: 400 | 404 | 409, message: string): never {
  throw new HTTPException(status, { message });
}
