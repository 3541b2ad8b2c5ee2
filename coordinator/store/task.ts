/** One run to make. Its cell's id hashes the problem and the settings. */
export interface Task {
  cellId: string;
  seed: number;
}

export function taskKey({ cellId, seed }: Task): string {
  return `${cellId}/${seed}`;
}
