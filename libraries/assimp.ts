export { default } from "npm:assimpjs@0.0.10";
