import type { Box } from "../../model/problem.ts";
import type { Random } from "../../sampling/random.ts";
import { PointGrid } from "../geometry/point_grid.ts";
import { leastSquared } from "../geometry/poses.ts";
import type { Walls } from "../geometry/walls.ts";
import { inBatches, type Work } from "../work.ts";
import { type Gauge, Lanes, type Spot } from "./lanes.ts";
import { spread } from "./spreading.ts";

/** As a share of the gap: an edge that passes a third site this closely is left to the two edges through it. */
const SHADOW = 0.86;
const JUNC = 1, CROWDED = 0.88, KEPT = 0.88;
const GATEORDER = 1;

/**
 * Places for robots to stand in, far enough apart to be filled all at once, and the straight ways between them.
 * A crowd on such sites cannot pack into a jam. Closer sites are added only where they join what was apart.
 */
export class Sites {
  readonly grid: PointGrid;
  readonly headings: number[] = [];
  /** Each site's neighbours: all that some robot can reach, and those that the widest can. */
  readonly links: number[][] = [];
  readonly #wideLinks: number[][] = [];
  /** Whether some passage is too narrow for a robot in just any orientation. */
  hasTightGate = false;
  readonly #walls: Walls;
  readonly #lanes: Lanes;
  readonly #bounds: Box;
  readonly #gauge: Gauge;
  readonly #ends = new Float64Array(6);
  readonly #marks: number[] = [];
  #mark = 0;

  constructor(walls: Walls, bounds: Box, gauge: Gauge) {
    this.#walls = walls;
    this.#bounds = bounds;
    this.#gauge = gauge;
    this.#lanes = new Lanes(walls, bounds, gauge);
    this.grid = new PointGrid(bounds, gauge.reach);
  }

  /** Adds a site unless one is within `gap`. Returns the new site, or -1. */
  add(x: number, y: number, z: number, heading: number, gap: number): number {
    if (this.grid.within(x, y, z, gap, 1)) return -1;
    this.headings.push(heading);
    this.links.push([]);
    this.#wideLinks.push([]);
    this.#marks.push(0);
    return this.grid.add(x, y, z);
  }

  /** Fills the free space round the sites so far: passages first, then the lanes by walls, then the open. */
  *fill(random: Random, turnsToFit: boolean): Work {
    const { gap, ample, reach } = this.#gauge;
    const { gates, others } = yield* this.#probe(random);
    const spares: Spot[] = [];
    this.hasTightGate = gates.some(({ room }) => room < ample);
    if (turnsToFit) gates.sort((a, b) => a.room - b.room);
    else if (GATEORDER) gates.sort((a, b) => GATEORDER * (b.room - a.room));
    const ordinary: Spot[] = [];
    yield* inBatches(gates.length, 512, (index) => {
      const gate = gates[index], isTight = turnsToFit && gate.room < ample;
      const isAdded = isTight && this.add(gate.x, gate.y, gate.z, gate.heading, gap / 3) >= 0;
      if (!isAdded) ordinary.push(gate);
      const junction = isTight || !JUNC || this.grid.within(gate.x, gate.y, gate.z, gap / 2, 1)
        ? undefined
        : this.#lanes.junctionNear(gate);
      if (junction) this.add(junction.x, junction.y, junction.z, junction.heading, KEPT * gap);
      if (gate.room > 1.35 * ample && 4 * gate.room > gap || isTight && !isAdded) return;
      for (const spot of this.#approaches(gate)) {
        if (!isTight || this.add(spot.x, spot.y, spot.z, spot.heading, gap / 6) < 0) spares.push(spot);
      }
    });
    const candidates = ordinary.concat(others), { points, count: pinned } = this.grid;
    const crowded = new PointGrid(this.#bounds, reach), spots: Spot[] = [];
    for (let i = 0; i < pinned; i++) {
      spots.push({
        x: points[3 * i],
        y: points[3 * i + 1],
        z: points[3 * i + 2],
        room: 0,
        heading: 0,
        isGate: false,
      });
      crowded.add(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
    }
    yield* inBatches(candidates.length, 2048, (index) => {
      const spot = candidates[index];
      spares.push(spot);
      if (crowded.within(spot.x, spot.y, spot.z, CROWDED * gap, 1)) return;
      crowded.add(spot.x, spot.y, spot.z);
      spots.push({ ...spot });
    });
    yield* spread(spots, pinned, crowded, this.#lanes, this.#gauge.spacing);
    yield* inBatches(spots.length - pinned, 2048, (index) => {
      const { x, y, z, heading } = spots[pinned + index];
      this.add(x, y, z, heading, KEPT * gap);
    });
    yield* inBatches(this.grid.count, 128, (site) => this.#linkAround(site, reach, site));
    // Bridges that keep their distance are tried first. One may itself need bridging to.
    let unsettled = spares, bridged = this.grid.count;
    for (const apart of [gap / 2, gap / 16, gap / 16]) {
      const tried = unsettled;
      unsettled = [];
      yield* inBatches(
        tried.length,
        256,
        (index) => this.#bridge(tried[index], apart) || unsettled.push(tried[index]),
      );
      if (this.grid.count === bridged && apart < gap / 2) break;
      bridged = this.grid.count;
    }
  }

  /** Settles a lattice at half the spacing, whose every other point serves as a site in the open. */
  *#probe(random: Random): Work<{ gates: Spot[]; others: Spot[] }> {
    const { min, max } = this.#bounds, pitch = this.#gauge.spacing / 2;
    const sides = [0, 1, 2].map((axis) => (max[axis] ?? 0) - (min[axis] ?? 0));
    const counts = sides.map((side) => side > 0 ? Math.ceil(side / pitch) + 1 : 1);
    const origin = sides.map((side, axis) => (min[axis] ?? 0) - (side > 0 ? pitch * random.uniform() : 0));
    const gates: Spot[] = [], byWalls: Spot[] = [], open: Spot[] = [], between: Spot[] = [];
    yield* inBatches(counts[0] * counts[1] * counts[2], 512, (index) => {
      const i = index % counts[0], j = Math.floor(index / counts[0]) % counts[1];
      const k = Math.floor(index / counts[0] / counts[1]);
      const x = origin[0] + i * pitch, y = origin[1] + j * pitch, z = origin[2] + k * pitch;
      const spot = this.#lanes.settle(x, y, z);
      if (!spot) return;
      const isMoved = spot.x !== x || spot.y !== y || spot.z !== z;
      (spot.isGate ? gates : isMoved ? byWalls : (i | j | k) & 1 ? between : open).push(spot);
    });
    return { gates, others: byWalls.concat(open, between) };
  }

  /** The spots in line with a gate at which a robot has lined up for it, or has come clear of it. */
  #approaches(gate: Spot): Spot[] {
    const { ample, least, gap } = this.#gauge, { min, max } = this.#bounds;
    return [1, -1].flatMap((sign) => {
      let last: Spot | undefined;
      for (let along = gap / 2; along <= gap && !(last && last.room >= ample); along += gap / 8) {
        const x = gate.x + sign * along * Math.cos(gate.heading),
          y = gate.y + sign * along * Math.sin(gate.heading);
        const room = this.#lanes.room(x, y, gate.z, ample);
        if (room < least || x < min[0] || x > max[0] || y < min[1] || y > max[1]) break;
        last = { ...gate, x, y, room };
      }
      return last ?? [];
    });
  }

  /** Whether a ball of this radius gets from a point to a site. */
  #sees(x: number, y: number, z: number, site: number, radius: number): boolean {
    const ends = this.#ends, { points } = this.grid;
    ends[0] = x;
    ends[1] = y;
    ends[2] = z;
    for (let axis = 0; axis < 3; axis++) ends[3 + axis] = points[3 * site + axis];
    return this.#walls.sweeps(ends, 0, 3, radius);
  }

  /** Links a site to those within reach that are numbered below `until`. */
  #linkAround(site: number, reach: number, until: number): void {
    const { points, found } = this.grid, at = 3 * site;
    const count = this.grid.within(points[at], points[at + 1], points[at + 2], reach);
    for (let i = 0; i < count; i++) {
      if (found[i] < until && !this.#isShadowed(site, found[i], count)) this.#link(site, found[i]);
    }
  }

  #isShadowed(a: number, b: number, nearby: number): boolean {
    const { points, found } = this.grid, x = points[3 * a], y = points[3 * a + 1], z = points[3 * a + 2];
    const dx = points[3 * b] - x, dy = points[3 * b + 1] - y, dz = points[3 * b + 2] - z;
    const squared = dx * dx + dy * dy + dz * dz, shadow = (SHADOW * this.#gauge.gap) ** 2;
    for (let i = 0; i < nearby; i++) {
      const c = found[i], px = x - points[3 * c], py = y - points[3 * c + 1], pz = z - points[3 * c + 2];
      // Only a site that sees the edge at an obtuse angle lies between its ends.
      if (c === b || px * (px + dx) + py * (py + dy) + pz * (pz + dz) >= -1e-9 * squared) continue;
      if (leastSquared(px, py, pz, dx, dy, dz) >= shadow) continue;
      const { needed } = this.#gauge;
      if (
        this.#walls.sweeps(points, 3 * a, 3 * c, needed) && this.#walls.sweeps(points, 3 * b, 3 * c, needed)
      ) {
        return true;
      }
    }
    return false;
  }

  #link(a: number, b: number): void {
    const { needed, least } = this.#gauge, { points } = this.grid;
    const isWide = this.#walls.sweeps(points, 3 * a, 3 * b, needed);
    if (isWide) {
      this.#wideLinks[a].push(b);
      this.#wideLinks[b].push(a);
    }
    if (!isWide && !(least < needed && this.#walls.sweeps(points, 3 * a, 3 * b, least))) return;
    this.links[a].push(b);
    this.links[b].push(a);
  }

  /** Makes a spare spot a site if it sees none, or joins sites that have no short way between them. True if it is of no more use. */
  #bridge(spot: Spot, apart: number): boolean {
    const { x, y, z } = spot, { reach, needed, least, gap } = this.#gauge, { found, points } = this.grid;
    const isWide = spot.room >= needed, radius = isWide ? needed : least;
    const links = isWide ? this.#wideLinks : this.links, count = this.grid.within(x, y, z, reach);
    if (!spot.isGate && this.#hangTogether(count, links)) return true;
    const seen = found.slice(0, count).filter((site) => this.#sees(x, y, z, site, radius));
    for (let i = 1; i < seen.length; i++) {
      if (this.#areNear(seen[0], seen[i], links)) continue;
      const partner = this.#nearestOf(seen.slice(0, i), seen[i], radius);
      if (partner === undefined) return this.#addBridge(spot, apart);
      this.#link(partner, seen[i]);
    }
    const isClose = (site: number): boolean =>
      (points[3 * site] - x) ** 2 + (points[3 * site + 1] - y) ** 2 + (points[3 * site + 2] - z) ** 2 <
        gap * gap;
    if (spot.isGate ? !seen.some(isClose) : seen.length === 0) return this.#addBridge(spot, apart);
    return this.#hangTogether(count, links);
  }

  #nearestOf(sites: number[], to: number, radius: number): number | undefined {
    const { points } = this.grid;
    const away = (site: number): number =>
      Math.hypot(...[0, 1, 2].map((i) => points[3 * site + i] - points[3 * to + i]));
    return sites.sort((a, b) => away(a) - away(b)).find((site) =>
      this.#walls.sweeps(points, 3 * site, 3 * to, radius)
    );
  }

  #addBridge({ x, y, z, heading }: Spot, gap: number): boolean {
    const site = this.add(x, y, z, heading, gap);
    if (site >= 0) this.#linkAround(site, this.#gauge.reach, site);
    return site >= 0;
  }

  /** Whether the sites just found are connected by links among themselves. */
  #hangTogether(count: number, links: number[][]): boolean {
    const { found } = this.grid, marks = this.#marks, waiting = ++this.#mark;
    if (count === 0) return false;
    for (let i = 1; i < count; i++) marks[found[i]] = waiting;
    const reached = [found[0]];
    for (let i = 0; i < reached.length && reached.length < count; i++) {
      for (const next of links[reached[i]]) {
        if (marks[next] !== waiting) continue;
        marks[next] = 0;
        reached.push(next);
      }
    }
    return reached.length === count;
  }

  /** Whether four links or fewer lead from one site to the other. */
  #areNear(a: number, b: number, links: number[][]): boolean {
    if (links[a].includes(b)) return true;
    const marks = this.#marks, mark = ++this.#mark;
    for (const next of links[a]) {
      marks[next] = mark;
      for (const beyond of links[next]) marks[beyond] = mark;
    }
    return links[b].some((next) =>
      marks[next] === mark || links[next].some((beyond) => marks[beyond] === mark)
    );
  }
}
