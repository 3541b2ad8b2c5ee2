import { InputError } from "../../planner/model/input_error.ts";
import { checkCount } from "../limits.ts";

/** Square cells, of which the one in column x and row y has its low corner at (x, y) times `cellSize`. */
export interface GridMap {
  columns: number;
  rows: number;
  /** 1 for a blocked cell and 0 for a free one, row by row from y = 0. */
  blocked: Uint8Array;
  cellSize: number;
  /** Where the low corner of the first cell lies, and how the grid is turned about it. */
  origin: [x: number, y: number, angle: number];
}

/** The cells from the first column and row up to, but not with, the second. */
export type CellRange = [left: number, low: number, right: number, high: number];

export function checkGridSize(columns: number, rows: number): void {
  if (!(columns > 0 && rows > 0)) throw new InputError(`a map of ${columns} x ${rows} has no cells`);
  checkCount("mapCells", columns * rows, "cells in one map");
}

/**
 * Rectangles that hold every blocked cell once, and no free one. Each starts at the first cell that is left, and
 * grows along its row and then across rows for as long as it can, which takes time linear in the cells.
 */
export function blockedRanges({ columns, rows, blocked }: GridMap): CellRange[] {
  const left = blocked.slice();
  const ranges: CellRange[] = [];
  function isLeft(from: number, count: number): boolean {
    for (let at = from; at < from + count; at++) if (!left[at]) return false;
    return true;
  }
  for (let first = left.indexOf(1); first >= 0; first = left.indexOf(1, first)) {
    const x = first % columns, y = (first - x) / columns;
    let width = 1, height = 0;
    while (x + width < columns && left[first + width]) width++;
    for (let at = first; y + height < rows && isLeft(at, width); at += columns, height++) {
      left.fill(0, at, at + width);
    }
    checkCount("obstacles", ranges.push([x, y, x + width, y + height]), "boxes; clear the map of specks");
  }
  return ranges;
}
