import { type Chain, polymerOf, type Residue } from "./model.ts";
import { freeChainName } from "./names.ts";
import type { Site } from "./records.ts";
import { readResidues } from "./residues.ts";

/** A chain before it has its name. */
interface Draft extends Chain {
  model: number;
}

function numberOf({ number, insertion }: Pick<Residue, "number" | "insertion">): string {
  return `${number}${insertion}`;
}

/**
 * Sites grouped by residue, and residues by run. A residue's atoms need not stand together, since programs
 * append hydrogens; but when its number comes again with the same atom, the numbering has restarted, and so
 * has a run.
 */
function splitIntoRuns(sites: Site[]): Site[][][] {
  let run = new Map<string, Site[]>(), previous = "";
  const runs = [run];
  for (const site of sites) {
    const { insertion, alternate } = site.record, number = numberOf({ number: site.number, insertion });
    // A ligand may reuse a residue's number, and conformers may differ in name.
    const namesake = run.get(number)?.[0];
    const isOther = namesake && namesake.residue !== site.residue && !alternate;
    const key = isOther ? `${number} ${site.residue}` : number;
    const repeats = key !== previous && !alternate && run.get(key)?.some(({ name }) => name === site.name);
    if (repeats || (isOther && key !== previous && !site.record.hetero && !run.has(key))) {
      runs.push(run = new Map([[previous = number, [site]]]));
    } else if (run.has(previous = key)) run.get(key)!.push(site);
    else run.set(key, [site]);
  }
  return runs.map((residues) => [...residues.values()]);
}

/** Whether a run goes on a chain with its letter: as its ligands, or after a TER that only marks a gap. */
function continues(run: Draft, chain: Draft): boolean {
  const polymer = polymerOf(run), numbers = new Set(polymerOf(chain).map(numberOf));
  if (polymer.length === 0 || numbers.size === 0) return run.letter !== "" || run.segment === chain.segment;
  return run.letter !== "" && run.segment === chain.segment &&
    !polymer.some((residue) => numbers.has(numberOf(residue)));
}

/** By its letter if it alone has it, else by its segment if that tells it apart, else by a free letter. */
function nameChains(drafts: Draft[]): Chain[] {
  const namesakes = Map.groupBy(drafts, ({ model, letter }) => `${model} ${letter}`);
  const wishes = drafts.map(({ model, letter, segment }) => {
    const others = namesakes.get(`${model} ${letter}`)!;
    if (others.length === 1) {
      return letter === "" && drafts.at(-1)!.model > drafts[0].model ? undefined : letter;
    }
    return (others.some((other) => other.segment !== segment) && segment) || letter || undefined;
  });
  const reserved = new Set(wishes.filter((wish) => wish !== undefined));
  return drafts.map(({ letter, segment, residues }, index) => {
    const wish = wishes[index];
    const name = wish !== undefined && wishes.indexOf(wish) === index ? wish : freeChainName(reserved);
    reserved.add(name);
    return { name, letter, segment, residues };
  });
}

/** Splits a file's atoms into chains by model, letter, segment and TER. */
export function readChains(sites: Site[], ligands: boolean, label: string): Chain[] {
  const pieces = Map.groupBy(
    sites,
    ({ record }) => [record.model, record.piece, record.chain, record.segment].join("\n"),
  );
  const drafts: Draft[] = [];
  for (const run of [...pieces.values()].flatMap(splitIntoRuns)) {
    const { model, chain: letter, segment } = run[0][0].record;
    const draft = { name: "", model, letter, segment, residues: readResidues(run, ligands, label) };
    if (draft.residues.length === 0) continue;
    const chain = drafts.findLast((chain) =>
      chain.model === model && chain.letter === letter && continues(draft, chain)
    );
    if (!chain) drafts.push(draft);
    else for (const residue of draft.residues) chain.residues.push(residue);
  }
  return nameChains(drafts);
}
