export { default } from "npm:earcut@3.2.5";
