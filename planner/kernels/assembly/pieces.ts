// A piece is a leaf of a hierarchy: the corners of a triangle or a box, or a Node of up to four balls.

import { armX, armY, armZ, tx, ty, tz } from "./placement";
import { BALLS, Body, BOX, COLUMN, Node, pointAt, setPoint } from "./records";

export function cornerCount(body: Body): i32 {
  return body.kind == BALLS ? 1 : body.kind == BOX ? 8 : 3;
}

/** A piece is this many hulls, each swollen by a radius. */
export function hullCount(body: Body, piece: usize): i32 {
  return body.kind == BALLS ? changetype<Node>(piece).count : 1;
}

export function hullRadius(body: Body, piece: usize, hull: i32): f64 {
  return body.kind == BALLS ? load<f64>(changetype<Node>(piece).first + (<usize> hull << 3), 3 * COLUMN) : 0;
}

/** Where a hull's corners lie in a row. A ball's centre is copied to `spare` for that. */
export function hullCorners(body: Body, piece: usize, hull: i32, spare: usize): usize {
  if (body.kind != BALLS) return piece;
  const at = changetype<Node>(piece).first + (<usize> hull << 3);
  setPoint(pointAt(spare, 0), load<f64>(at), load<f64>(at, COLUMN), load<f64>(at, 2 * COLUMN));
  return spare;
}

/** Writes corners of A as they are placed now. */
export function placeCorners(corners: usize, count: i32, out: usize): void {
  for (let i = 0; i < count; i++) {
    const p = pointAt(corners, i), x = p.x, y = p.y, z = p.z;
    setPoint(pointAt(out, i), armX(x, y, z) + tx, armY(x, y, z) + ty, armZ(x, y, z) + tz);
  }
}
