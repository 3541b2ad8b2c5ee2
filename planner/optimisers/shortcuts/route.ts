import type { Config, Space } from "../../bodies/space.ts";

/** A gain under this share of the path is not worth an edge test. */
export const LEAST_GAIN = 1e-9;

/** A waypoint, with the edge that leaves it. */
export interface Stop {
  config: Config;
  /** Where one robot's proposed pose and squared distance wait until they are accepted. */
  proposal: Config;
  proposedSquare: number;
  /** The space's slot that holds the edge. */
  slot: number;
  /** The offset of each robot's squared distance along the edge; then their sum, and the edge's length. */
  squares: number;
  sum: number;
  length: number;
}

/** A valid path under repair, with every edge held in the space so that one robot can be tested against it. */
export class Route {
  readonly stops: Stop[] = [];
  length = 0;
  readonly #spare: Stop[] = [];
  #slots = 0;

  constructor(private space: Space) {}

  reset(path: Float64Array[]): void {
    while (this.stops.length > 0) this.discard(this.stops.pop()!);
    for (const waypoint of path) {
      const stop = this.#createStop();
      this.space.arena.f64.set(waypoint, stop.config);
      this.stops.push(stop);
    }
    this.#refresh(0, this.edges);
  }

  waypoints(): Float64Array[] {
    const { arena, size } = this.space;
    return this.stops.map(({ config }) => arena.f64.slice(config, config + size));
  }

  get edges(): number {
    return this.stops.length - 1;
  }

  #createStop(): Stop {
    const { arena, size, robots } = this.space;
    return this.#spare.pop() ?? {
      config: arena.allocate(size),
      proposal: arena.allocate(size),
      proposedSquare: 0,
      slot: this.#slots++,
      squares: arena.allocate(robots),
      sum: 0,
      length: 0,
    };
  }

  discard(stop: Stop): void {
    this.#spare.push(stop);
  }

  /** The length from stop `from` to stop `to`. */
  between(from: number, to: number): number {
    let length = 0;
    for (let i = from; i < to; i++) length += this.stops[i].length;
    return length;
  }

  /** A new stop on an edge. The two parts of a proved edge are proved. */
  stopOn(edge: number, fraction: number): Stop {
    const stop = this.#createStop();
    this.space.interpolate(this.stops[edge].config, this.stops[edge + 1].config, fraction, stop.config);
    return stop;
  }

  /** Puts `inner` in place of the stops between `from` and `to`. The new edges must be proved. */
  replace(from: number, to: number, inner: Stop[]): void {
    for (const removed of this.stops.splice(from + 1, to - from - 1, ...inner)) this.discard(removed);
    this.#refresh(from, from + inner.length + 1);
  }

  /** Takes note that one robot's poses have changed between two stops, as proposed. */
  refreshRobot(robot: number, from: number, to: number): void {
    const space = this.space, data = space.arena.f64;
    for (let i = from; i < to; i++) {
      const stop = this.stops[i];
      space.holdRobot(stop.slot, robot, stop.config, this.stops[i + 1].config);
      data[stop.squares + robot] = stop.proposedSquare;
      this.#total(stop);
    }
    this.length = this.between(0, this.edges);
  }

  #refresh(from: number, to: number): void {
    const space = this.space, data = space.arena.f64;
    for (let i = from; i < to; i++) {
      const stop = this.stops[i], next = this.stops[i + 1].config;
      space.holdEdge(stop.slot, stop.config, next);
      for (let robot = 0; robot < space.robots; robot++) {
        data[stop.squares + robot] = space.robotDistanceSquared(robot, stop.config, next);
      }
      this.#total(stop);
    }
    this.length = this.between(0, this.edges);
  }

  #total(stop: Stop): void {
    const { robots, arena: { f64 } } = this.space;
    let sum = 0;
    for (let robot = 0; robot < robots; robot++) sum += f64[stop.squares + robot];
    stop.sum = sum;
    stop.length = Math.sqrt(sum / robots);
  }
}
