export { Clipper, EndType, JoinType } from "npm:clipper2-ts@2.0.1";
