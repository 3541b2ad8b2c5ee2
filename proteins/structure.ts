export type { Structure } from "./reading/model.ts";
export { readStructure } from "./reading/structure.ts";
