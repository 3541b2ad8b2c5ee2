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
