export { PNG } from "npm:pngjs@7.0.0";
