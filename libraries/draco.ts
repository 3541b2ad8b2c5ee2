export { default } from "npm:draco3dgltf@1.5.9";
