/** The one source of every statistic that a table, chart or export shows. */
export { medianRatio } from "./bootstrap.ts";
export * from "./comparison.ts";
export * from "./curves.ts";
export * from "./estimates.ts";
export * from "./format.ts";
export * from "./groups.ts";
export * from "./labels.ts";
export * from "./rank_sum.ts";
export * from "./sample.ts";
export type { GroupStage } from "./shares.ts";
