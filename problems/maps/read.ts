import { dirname } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import { checkSchema } from "../../files/document.ts";
import { labelErrors } from "../../files/file_error.ts";
import { findFile } from "../../files/find.ts";
import { readBytes, readText } from "../../files/text.ts";
import type { LoadOptions } from "../load.ts";
import type { GridMap } from "./grid.ts";
import { decodeImage } from "./image.ts";
import { looksLikeMovingAiMap, parseMovingAiMap } from "./movingai.ts";
import { rosGrid, rosMapSchema } from "./ros.ts";

/** A MovingAI .map, or a ROS map_server YAML with the image that it names. */
export async function readMap(path: string, { onFile, onWarning }: LoadOptions = {}): Promise<GridMap> {
  if (/\.(p[gpnb]m|png|bmp|jpe?g)$/i.test(path)) {
    throw new InputError(`${path}: an image has no scale; name the map_server YAML file that goes with it`);
  }
  if (/\.scen$/i.test(path)) throw new InputError(`${path}: this is a scenario; name its .map file`);
  onFile?.(path);
  const text = await readText(path);
  if (/\.map$/i.test(path) || looksLikeMovingAiMap(text)) {
    return labelErrors(path, () => parseMovingAiMap(text));
  }

  const { parseYaml } = await import("../../files/yaml.ts");
  const map = checkSchema(rosMapSchema, parseYaml(text, path), path);
  return labelErrors(`${path}: image`, async () => {
    const imagePath = await findFile(map.image, dirname(path));
    onFile?.(imagePath);
    const bytes = await readBytes(imagePath);
    const image = await labelErrors(imagePath, () => decodeImage(bytes));
    return rosGrid(map, image, (message) => onWarning?.(`${path}: ${message}`));
  });
}
