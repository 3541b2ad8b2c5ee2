import { MIB } from "../../files/text.ts";

/** What a campaign file may ask for. Each is checked before anything is expanded. */
export const CAMPAIGN_LIMITS = {
  fileBytes: 4 * MIB,
  nameLength: 200,
  models: 1000,
  grids: 1000,
  axisValues: 10_000,
  cells: 250_000,
  tasks: 10_000_000,
  planners: 100,
  plannerFiles: 10_000,
  plannerBytes: 64 * MIB,
  parameters: 64,
  parameterLength: 200,
  /** Of the names of the files that take turns in one model, together. */
  turnCharacters: 24_000,
} as const;
