export interface Pair {
  name: string;
  /** Entries of the Protein Data Bank, and MDAnalysis's adk_open. */
  files: [string, string];
  /** Which model of the second file. */
  endModel?: number;
  /** DynDom's moving domains in chain A, and their angles in degrees. */
  dynDom?: { residues: string; angle: number }[];
}

export const PAIRS: Pair[] = [
  // DynDom's figures are for 4AKE against 2ECK, another closed form.
  {
    name: "adenylate kinase",
    files: ["4ake", "1ake"],
    dynDom: [{ residues: "A:117-159", angle: 53 }, { residues: "A:30-63", angle: 46.1 }],
  },
  {
    name: "maltose-binding protein",
    files: ["1omp", "1anf"],
    dynDom: [{ residues: "A:3-110,260-312,330-331", angle: 36 }],
  },
  { name: "calmodulin", files: ["1cdl", "1cll"], dynDom: [{ residues: "A:78-144", angle: 154.7 }] },
  {
    name: "citrate synthase",
    files: ["1cts", "2cts"],
    dynDom: [{ residues: "A:57-64,275-332,347-374", angle: 19.1 }],
  },
  { name: "haemoglobin", files: ["4hhb", "1hho"] },
  { name: "kinase from CHARMM", files: ["adk_open", "1ake"] },
  { name: "spike trimer", files: ["6vxx", "6vsb"] },
  { name: "NMR dimer", files: ["2lfh", "2lfh"], endModel: 2 },
];

/** `A:1-3,B:5` as `A:1`, `A:2`, `A:3` and `B:5`. */
export function expandResidues(list: string): string[] {
  let chain = "";
  return list.split(",").flatMap((part) => {
    const [, named, first, last = first] = /^(?:(\w*):)?(-?\d+)[A-Z]?(?:-(-?\d+))?/.exec(part)!;
    chain = named ?? chain;
    return Array.from(
      { length: Number(last) - Number(first) + 1 },
      (_, k) => `${chain}:${Number(first) + k}`,
    );
  });
}
