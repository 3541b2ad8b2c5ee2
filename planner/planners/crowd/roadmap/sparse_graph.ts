import { PointGrid } from "../../../geometry/point_grid.ts";
import { leastSquared } from "../../../geometry/vector.ts";
import type { Walls } from "../../../geometry/walls.ts";
import { inBatches, type Work } from "../../../timing/work.ts";
import type { Retraction, Sample, Scales } from "./retraction.ts";

/** As a share of the gap: an edge that passes a third site this closely is left to the two edges through it. */
const BYPASS = 0.86;
/** More than are ever within reach in a plane. */
const MANY_SITES = 24;

/**
 * Places for robots to stand in, far enough apart to be filled all at once, and the straight ways between them.
 * A crowd on such sites cannot pack into a jam. Closer sites are added only where they join what was apart,
 * like the connectors of a sparse roadmap spanner (Dobson and Bekris 2014).
 */
export class SparseGraph {
  readonly sites: Sample[] = [];
  readonly scales: Scales;
  readonly grid: PointGrid;
  /** Each site's neighbours: all that some robot can reach, and those that the widest can. */
  readonly links: number[][] = [];
  readonly #wideLinks: number[][] = [];
  readonly #walls: Walls;
  readonly #ends = new Float64Array(6);
  readonly #marks: number[] = [];
  #mark = 0;
  #prunes = true;

  constructor({ walls, bounds, scales }: Retraction) {
    this.#walls = walls;
    this.scales = scales;
    this.grid = new PointGrid(bounds, scales.reach);
  }

  /** Adds a site, unless there is one within `gap`. */
  add(sample: Sample, gap: number): boolean {
    if (this.grid.within(sample.x, sample.y, sample.z, gap, 1)) return false;
    this.sites.push(sample);
    this.links.push([]);
    this.#wideLinks.push([]);
    this.#marks.push(0);
    this.grid.add(sample.x, sample.y, sample.z);
    return true;
  }

  /** Links the sites, and makes sites of the spare samples that connect them. With `prunes`, edges are kept few. */
  *link(spares: Sample[], prunes: boolean): Work {
    const { gap } = this.scales;
    this.#prunes = prunes;
    yield* inBatches(this.sites.length, 128, (site) => this.#linkBack(site));
    // Connectors that keep their distance are tried first. One may itself need connecting.
    for (const [pass, apart] of [gap / 2, gap / 16, gap / 16].entries()) {
      const tried = spares, before = this.sites.length;
      spares = [];
      yield* inBatches(
        tried.length,
        256,
        (index) => this.#connect(tried[index], apart) || spares.push(tried[index]),
      );
      if (pass > 0 && this.sites.length === before) break;
    }
  }

  /** Whether a ball of this radius gets from a sample to a site. */
  #sees({ x, y, z }: Sample, site: number, radius: number): boolean {
    const ends = this.#ends, { points } = this.grid;
    ends[0] = x;
    ends[1] = y;
    ends[2] = z;
    for (let axis = 0; axis < 3; axis++) ends[3 + axis] = points[3 * site + axis];
    return this.#walls.sweeps(ends, 0, 3, radius);
  }

  /** Links a site to the earlier ones within reach. */
  #linkBack(site: number): void {
    const { found } = this.grid,
      { x, y, z } = this.sites[site],
      count = this.grid.within(x, y, z, this.scales.reach);
    for (let i = 0; i < count; i++) {
      if (found[i] < site && !this.#isRedundant(site, found[i], count)) this.#join(site, found[i]);
    }
  }

  /** Whether the edge passes close by a third site, through which it can go as well. */
  #isRedundant(a: number, b: number, nearby: number): boolean {
    const { points, found } = this.grid, { x, y, z } = this.sites[a], { gap, needed } = this.scales;
    const dx = points[3 * b] - x, dy = points[3 * b + 1] - y, dz = points[3 * b + 2] - z;
    const squared = dx * dx + dy * dy + dz * dz;
    for (let i = 0; i < nearby && this.#prunes; i++) {
      const c = found[i], px = x - points[3 * c], py = y - points[3 * c + 1], pz = z - points[3 * c + 2];
      // As in a Gabriel graph, only a site that sees the edge at an obtuse angle lies between its ends.
      if (c === b || px * (px + dx) + py * (py + dy) + pz * (pz + dz) >= -1e-9 * squared) continue;
      if (leastSquared(px, py, pz, dx, dy, dz) >= (BYPASS * gap) ** 2) continue;
      if (this.#sees(this.sites[c], a, needed) && this.#sees(this.sites[c], b, needed)) return true;
    }
    return false;
  }

  #join(a: number, b: number): void {
    const { needed, least } = this.scales, isWide = this.#sees(this.sites[a], b, needed);
    if (isWide) {
      this.#wideLinks[a].push(b);
      this.#wideLinks[b].push(a);
    }
    if (!isWide && !(least < needed && this.#sees(this.sites[a], b, least))) return;
    this.links[a].push(b);
    this.links[b].push(a);
  }

  /**
   * Makes a site of a sample that sees none nearby, or that joins sites with no short way between them. True if
   * the sample is of no more use.
   */
  #connect(sample: Sample, apart: number): boolean {
    const { reach, needed, least, gap } = this.scales, { sites } = this;
    const isWide = sample.room >= needed, radius = isWide ? needed : least;
    const links = isWide ? this.#wideLinks : this.links,
      count = this.grid.within(sample.x, sample.y, sample.z, reach);
    // Among very many sites, only a passage is worth the tests.
    if (!sample.isNarrow && (count > MANY_SITES || this.#hangTogether(count, links))) return true;
    const seen = this.grid.found.slice(0, count).filter((site) => this.#sees(sample, site, radius));
    const isCovered = seen.some((site) => !sample.isNarrow || between(sample, sites[site]) < gap);
    if (isCovered && seen.every((site, i) => i === 0 || this.#areNear(seen[0], site, links))) {
      return this.#hangTogether(count, links);
    }
    if (!this.add(sample, apart)) return false;
    this.#linkBack(sites.length - 1);
    return true;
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
    const mark = ++this.#mark, marks = this.#marks;
    // Most sites that are near at all share a neighbour, which is quicker to find.
    marks[a] = mark;
    for (const next of links[a]) marks[next] = mark;
    if (links[b].some((next) => marks[next] === mark)) return true;
    for (const next of links[a]) for (const beyond of links[next]) marks[beyond] = mark;
    return links[b].some((next) =>
      marks[next] === mark || links[next].some((beyond) => marks[beyond] === mark)
    );
  }
}

function between(a: Sample, b: Sample): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}
