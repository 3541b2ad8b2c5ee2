import type { Random } from "../../planner/sampling/random.ts";

/** Cells by the seed that each is to run next. */
export class SeedOrder<Cell> {
  lowestSeed = Infinity;
  #cellsBySeed = new Map<number, Cell[]>();

  /** How many cells wait at this seed. */
  countAt(seed: number): number {
    return this.#cellsBySeed.get(seed)?.length ?? 0;
  }

  add(cell: Cell, seed: number): void {
    if (seed === Infinity) return;
    const peers = this.#cellsBySeed.get(seed);
    if (peers) peers.push(cell);
    else this.#cellsBySeed.set(seed, [cell]);
    this.lowestSeed = Math.min(this.lowestSeed, seed);
  }

  /** Removes any one of the cells at the lowest seed. */
  take(random: Random): Cell | undefined {
    const peers = this.#cellsBySeed.get(this.lowestSeed);
    if (!peers) return undefined;
    const pick = random.below(peers.length);
    const cell = peers[pick];
    peers[pick] = peers[peers.length - 1];
    peers.pop();
    if (peers.length === 0) {
      this.#cellsBySeed.delete(this.lowestSeed);
      this.lowestSeed = this.#cellsBySeed.keys().reduce((a, b) => Math.min(a, b), Infinity);
    }
    return cell;
  }
}
