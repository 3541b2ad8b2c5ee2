/** The item of the lowest score, the first on a tie. */
export function least<Item>(items: Iterable<Item>, score: (item: Item) => number): Item | undefined {
  let best: Item | undefined, lowest = Infinity;
  for (const item of items) {
    const value = score(item);
    if (best === undefined || value < lowest) [best, lowest] = [item, value];
  }
  return best;
}

export function sumOf<Item>(items: Iterable<Item>, value: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += value(item);
  return sum;
}

export function median(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** The first on a tie. */
export function commonest<Item>(items: Item[]): Item | undefined {
  return least(Map.groupBy(items, (item) => item), ([, same]) => -same.length)?.[0];
}

/** Splits a list wherever an item does not follow on the one before. */
export function runsOf<Item>(items: Item[], follows: (item: Item, previous: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  items.forEach((item, k) =>
    k > 0 && follows(item, items[k - 1]) ? runs.at(-1)!.push(item) : runs.push([item])
  );
  return runs;
}
