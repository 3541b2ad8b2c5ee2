import { z } from "../../libraries/zod.ts";
import { CAMPAIGN_LIMITS } from "./limits.ts";

export const text: z.ZodType<string> = z.preprocess(
  (value) => typeof value === "number" ? String(value) : value,
  z.string().trim().min(1),
);

export const title: z.ZodType<string> = text.pipe(
  z.string().max(CAMPAIGN_LIMITS.nameLength).regex(/^\P{Cc}*$/u, "must be one line of text"),
);

export const truth: z.ZodType<boolean> = z.preprocess(
  (value) => z.string().trim().pipe(z.stringbool()).safeParse(value).data ?? value,
  z.boolean(),
);

/** A list, or its only member. */
export function listOf<Item>(item: z.ZodType<Item>, most = Number.MAX_SAFE_INTEGER): z.ZodType<Item[]> {
  return z.preprocess(
    (value) => Array.isArray(value) || value === null || value === undefined ? value : [value],
    z.array(item).min(1).max(most),
  );
}
