/** One of the files of an export that fills a folder. */
export interface ExportedFile {
  fileName: string;
  text: Iterable<string>;
}

/** Numbers the names that repeat. Some file systems do not tell upper case from lower. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let count = 2; taken.has(unique.toLowerCase()); count++) unique = `${name}-${count}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}
