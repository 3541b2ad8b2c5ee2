import { plural, printable } from "../../experiments/statistics/format.ts";
import { readRun } from "../store/entries.ts";
import { pathKey } from "../store/reader.ts";
import type { Task } from "../store/task.ts";
import type { Mended } from "./mend.ts";
import type { Salvage } from "./salvage.ts";

const [PATHS] = pathKey({ cellId: "", seed: 0 });

/** A line for each thing that is lost, the summary first. Empty if nothing is. */
export function describeLosses({ dropped, strays, unreadable }: Salvage, mended: Mended): string[] {
  const result = ({ cellId, seed }: Task): string => {
    const cell = mended.cells.get(cellId);
    const contender = cell && `${mended.models.get(cell.modelHash)?.name}, ${cell.settings.algorithm}, `;
    return `the result of ${contender ?? ""}seed ${seed} (cell ${cellId})`;
  };
  const entries = unreadable === 1 ? "1 entry" : `${unreadable} entries`;
  return [
    ...unreadable > 0
      ? [`${entries} of the journal that cannot be read, each a result or a part of the campaign`]
      : [],
    ...dropped.length > 0
      ? [`${plural(dropped.length, "result")} whose path is damaged, missing or in doubt`]
      : [],
    ...mended.losses,
    ...dropped.flatMap(([, values]) => Array.isArray(values) ? result(readRun(values)) : []),
    // An unreadable entry is known by the path that it has left.
    ...strays.flatMap(([kind, seed, cellId]) =>
      unreadable > 0 && kind === PATHS && mended.cells.has(cellId as string)
        ? result({ cellId, seed } as Task)
        : []
    ),
  ].map(printable);
}
