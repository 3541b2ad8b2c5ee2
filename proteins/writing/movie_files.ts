import { extname } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import type { Points } from "../geometry/points.ts";
import type { Cast } from "./cast.ts";
import { formatDcd } from "./dcd.ts";
import { formatMmcif } from "./mmcif.ts";
import { LARGEST_PDB_COORDINATE, pdbWriter, refusePdb } from "./pdb.ts";

export interface MovieFile {
  path: string;
  format(cast: Cast, frames: Points[]): Iterable<string> | Uint8Array;
}

function formatPdb(cast: Cast, frames: Points[]): Iterable<string> {
  if (frames[0].some((value) => Math.abs(value) > LARGEST_PDB_COORDINATE)) {
    refusePdb("its columns cannot hold coordinates this large; mmCIF can");
  }
  return pdbWriter(cast)(frames);
}

/**
 * The files that a movie of this name takes. A DCD file has only coordinates, so its first frame goes beside
 * it.
 */
export function movieFiles(path: string): MovieFile[] {
  const extension = extname(path);
  switch (extension.toLowerCase()) {
    case ".pdb":
      return [{ path, format: formatPdb }];
    case ".cif":
    case ".mmcif":
      return [{ path, format: formatMmcif }];
    case ".dcd":
      return [
        {
          path: `${path.slice(0, -extension.length)}.topology.pdb`,
          format: (cast, frames) => formatPdb(cast, frames.slice(0, 1)),
        },
        { path, format: (_, frames) => formatDcd(frames) },
      ];
    default:
      throw new InputError(`${path}: expected a .pdb, .cif or .dcd file`);
  }
}
