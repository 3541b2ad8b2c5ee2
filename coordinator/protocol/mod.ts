/** All that a worker knows of its coordinator. Every request may be lost, delayed or repeated. */
import { z } from "../../libraries/zod.ts";
import { MAX_ERROR_LENGTH, MAX_METRIC_NAME_LENGTH, MAX_METRICS } from "../../experiments/records.ts";
import { MAX_LENGTH_POINTS, STOP_REASONS } from "../../planner/model/result.ts";

export { encodePath } from "./path_codec.ts";

export const PROTOCOL_VERSION = 1;

/** POST a {@link SyncRequest}, get a {@link SyncReply}. */
export const SYNC_ROUTE = "/worker/sync";
/** GET `/HASH` for a model's problem, or the recipe of its instances, as JSON. */
export const PROBLEM_ROUTE = "/worker/problem";
/** GET `/HASH` for an outside planner with its files, as JSON. */
export const PLANNER_ROUTE = "/worker/planner";
/** PUT `/CELL/SEED/UPLOAD/INDEX` with one piece of a path that is too long to go with its result. */
export const PIECE_ROUTE = "/worker/piece";

export const MAX_BODY_BYTES = 4 * 1024 * 1024;
/** The longest path that goes with its result. */
export const INLINE_PATH_BYTES = 60_000;
/** Every piece of an upload but the last has this size. */
export const PIECE_BYTES = 10 * INLINE_PATH_BYTES;
export const MAX_MESSAGE_LENGTH = MAX_ERROR_LENGTH;
export const MAX_NAME_LENGTH = 200;
export const MAX_THREADS = 4096;

/** A worker's exit code when it wants to be started again: its time is nearly up, or a thread has hung. */
export const EXIT_REQUEUE = 75;

const count = z.int().nonnegative();
const amount = z.number().nonnegative();
const name = z.string().max(MAX_NAME_LENGTH);
export const identifier = z.string().regex(/^[\w-]{1,128}$/);

export const figuresSchema = z.object({
  solved: z.boolean(),
  stop: z.enum(STOP_REASONS),
  firstPathSeconds: amount.nullable(),
  seconds: amount,
  iterations: amount,
  steered: amount,
  nodes: amount,
  rawLength: amount.nullable(),
  length: amount.nullable(),
  lengthOverTime: z.array(z.tuple([amount, amount])).max(MAX_LENGTH_POINTS),
  makespan: amount.nullable().optional(),
  flowtime: amount.nullable().optional(),
  pathBy: identifier.optional(),
  cpuSeconds: amount.optional(),
  deltaUsed: amount.optional(),
  plannerSeconds: amount.optional(),
  metrics: z.record(z.string().max(MAX_METRIC_NAME_LENGTH), z.number())
    .refine((metrics) => Object.keys(metrics).length <= MAX_METRICS, "too many metrics").optional(),
  instanceHash: z.string().regex(/^[\da-f]{12}$/).optional(),
  fault: z.object({ at: amount, bodies: z.array(count).max(8) }).optional(),
  error: z.string().max(MAX_MESSAGE_LENGTH).optional(),
});

export const parametersSchema = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));

/** A task and the lease under which a worker got it. No two grants share a lease. */
const claim = z.object({ lease: identifier, cellId: identifier, seed: count });

// Zod's own check would decode the text, only to throw the bytes away.
const base64 = z.string().max(INLINE_PATH_BYTES / 3 * 4).regex(/^[A-Za-z\d+/]+={0,2}$/)
  .refine((text) => text.length % 4 === 0, "not base64");

const upload = z.object({ upload: identifier, pieces: z.int().min(1).max(10_000) });

const report = claim.extend({
  figures: figuresSchema.refine(({ stop }) => stop !== "cancelled" && stop !== "error", "not a finished run"),
  /** The encoded path in base64, or where it was uploaded. Absent when there is none. */
  path: z.union([base64, upload]).optional(),
});

/** Read before the rest of a request, so that another release is told why it is refused. */
export const greetingSchema = z.object({ protocol: z.number(), revision: name });

/** A worker's whole state. A lease that it does not list is handed back. */
export const syncRequestSchema = greetingSchema.extend({
  worker: z.object({
    id: identifier,
    name,
    cpu: name,
    threads: z.int().min(1).max(MAX_THREADS),
    /** True if it will run a campaign's own planners. */
    allowsPlanners: z.boolean().optional(),
  }),
  /** Rises with every attempt, so that a delayed request cannot undo a later one. */
  sequence: count,
  /** Threads with nothing to do. */
  idle: count.max(MAX_THREADS),
  /** Running, or finished and waiting to be sent. */
  started: z.array(claim),
  queued: z.array(claim),
  results: z.array(report),
  failures: z.array(claim.extend({ message: z.string().max(MAX_MESSAGE_LENGTH) })),
  /** A planned stop: grant nothing more. */
  leaving: z.boolean(),
});

/** Sent once the request's results are durable. */
export const syncReplySchema = z.object({
  tasks: z.array(
    claim.extend({
      modelHash: identifier,
      settings: z.record(z.string(), z.unknown()),
      outside: z.object({ hash: identifier, parameters: parametersSchema }).optional(),
    }),
  ),
  /** Leases whose tasks the worker should abandon. */
  drop: z.array(identifier),
  /** Leases whose results were not stored because pieces of the upload are missing. */
  resend: z.array(identifier),
  /** The longest that the worker should stay silent. */
  nextSyncSeconds: amount,
  finished: z.boolean(),
  /** Why the worker gets nothing, though tasks are left. */
  notice: z.string().optional(),
});

export const pieceParamsSchema = z.object({
  cellId: identifier,
  seed: z.coerce.number().pipe(count),
  upload: identifier,
  index: z.coerce.number().pipe(count.max(9999)),
});

export type Claim = z.infer<typeof claim>;
export type Upload = z.infer<typeof upload>;
export type Report = z.infer<typeof report>;
export type SyncRequest = z.infer<typeof syncRequestSchema>;
export type SyncReply = z.infer<typeof syncReplySchema>;
export type WorkerInfo = SyncRequest["worker"];
export type Failure = SyncRequest["failures"][number];
export type Assignment = SyncReply["tasks"][number];
