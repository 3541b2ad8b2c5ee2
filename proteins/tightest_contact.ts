import type { Atom } from "../planner/model/problem.ts";

export interface PosedBall {
  atom: Atom;
  domain: string;
  centre: number[];
  /** Before scaling. */
  radius: number;
}

export interface Contact {
  pair: [PosedBall, PosedBall];
  distance: number;
  /** The radius scale at which the pair is just `gap` apart. */
  scale: number;
}

const NEIGHBOURS = [-1, 0, 1].flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => [x, y, z])));

/** Of the balls in different domains, the pair that allows the least radius scale, if that is below `ceiling`. */
export function tightestContact(balls: PosedBall[], gap: number, ceiling: number): Contact | undefined {
  // Any pair that counts lies in adjacent cells of this size.
  const side = 2 * ceiling * balls.reduce((most, { radius }) => Math.max(most, radius), 0) + gap;
  const cellOf = ({ centre }: PosedBall): number[] => centre.map((value) => Math.floor(value / side));
  const cells = Map.groupBy(balls, (ball) => cellOf(ball).join());
  let tightest: Contact | undefined;
  for (const members of cells.values()) {
    const cell = cellOf(members[0]);
    const near = NEIGHBOURS.flatMap((step) =>
      cells.get(cell.map((index, k) => index + step[k]).join()) ?? []
    );
    for (const a of members) {
      for (const b of near) {
        if (a.domain >= b.domain) continue;
        const distance = Math.hypot(...a.centre.map((value, axis) => value - b.centre[axis]));
        const scale = (distance - gap) / (a.radius + b.radius);
        if (scale < (tightest?.scale ?? ceiling)) tightest = { pair: [a, b], distance, scale };
      }
    }
  }
  return tightest;
}
