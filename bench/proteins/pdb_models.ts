// A reader of its own, so that the check shares nothing with what it checks.
import { gunzipSync } from "node:zlib";

export interface Models {
  /** Such as `A:52 CA`, or `A:4 ligand:CA` for calcium. */
  keys: string[];
  /** x, y and z for each heavy atom, in each model. */
  frames: Float64Array[];
}

/** The heavy atoms of a PDB file, without water and second locations. */
export function readModels(path: string): Models {
  const bytes = Deno.readFileSync(path);
  const text = new TextDecoder().decode(path.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  const keys: string[] = [], frames: Float64Array[] = [];
  for (const model of text.split("ENDMDL")) {
    const lines = model.split("\n").filter((line) =>
      /^(ATOM {2}|HETATM)/.test(line) && " A".includes(line[16]) && line.slice(17, 20) !== "HOH" &&
      (line.slice(76, 78).trim() || line.slice(12, 16).replace(/[\d ]/g, "")[0]) !== "H"
    );
    if (lines.length === 0) continue;
    if (frames.length === 0) {
      for (const line of lines) {
        keys.push(
          `${line[21].trim()}:${line.slice(22, 27).trim()} ${line[0] === "H" ? "ligand:" : ""}${
            line.slice(12, 16).trim()
          }`,
        );
      }
    }
    frames.push(Float64Array.from({ length: 3 * lines.length }, (_, at) => {
      const column = 30 + 8 * (at % 3);
      return Number(lines[Math.floor(at / 3)].slice(column, column + 8));
    }));
  }
  return { keys, frames };
}
