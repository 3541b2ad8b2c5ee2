import { z } from "../../libraries/zod.ts";
import { number, word } from "../../files/document.ts";
import { coordinate, fileName, size } from "../schema.ts";
import type { GridMap } from "./grid.ts";
import type { Image } from "./image.ts";

const share = number.pipe(z.number().min(0).max(1));

const FLAGS = new Map([["0", false], ["false", false], ["no", false], ["1", true], ["true", true], [
  "yes",
  true,
]]);

/** Other keys are passed over, as map_server passes over them. Those that decide what is free must be there. */
export const rosMapSchema = z.object({
  image: fileName,
  resolution: size,
  origin: z.array(coordinate).length(3),
  negate: z.preprocess((value) => FLAGS.get(String(value).trim().toLowerCase()) ?? value, z.boolean()),
  occupied_thresh: share,
  free_thresh: share,
  mode: word("trinary", "scale", "raw").optional(),
});

export type RosMap = z.infer<typeof rosMapSchema>;

/** The grey that map_saver writes for an unknown cell. */
const UNKNOWN_SHADE = 205 / 255;

/** A cell is free only if map_server would publish it as free. The image's last row is the map's first. */
export function rosGrid(
  map: RosMap,
  { columns, rows, shade }: Image,
  warn?: (message: string) => void,
): GridMap {
  const { negate, free_thresh: free, occupied_thresh: occupied } = map, isRaw = map.mode === "raw";
  const blocked = new Uint8Array(columns * rows);
  let freedGreys = 0;
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      const value = shade((rows - 1 - y) * columns + x), occupancy = negate ? value : 1 - value;
      const isFree = isRaw ? Math.round(255 * value) === 0 : occupancy < free && occupancy <= occupied;
      if (!isFree) blocked[y * columns + x] = 1;
      else if (value === UNKNOWN_SHADE) freedGreys++;
    }
  }
  if (freedGreys > 0) {
    warn?.(
      `free_thresh ${free} frees ${freedGreys} cells of grey 205, which map_saver writes for unknown; ` +
        "set it to 0.196 to block them",
    );
  }
  return { columns, rows, blocked, cellSize: map.resolution, origin: map.origin as GridMap["origin"] };
}
