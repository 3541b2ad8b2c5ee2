// One residue or atom goes by several names among the Protein Data Bank, CHARMM, Amber and GROMACS.

/** The standard name first. */
// deno-fmt-ignore
const RESIDUES = [
  "ALA", "ARG ARN", "ASN", "ASP ASH ASPH ASPP", "CYS CYX CYM CYS2 CYSH CSO CSD CME OCS", "GLN", "GLU GLH GLUH GLUP",
  "GLY", "HIS HID HIE HIP HSD HSE HSP HISA HISB HISD HISE HISH", "ILE", "LEU", "LYS LYN LSN LYSH MLY KCX", "MET MSE",
  "PHE", "PRO HYP", "SER SEP", "THR TPO", "TRP", "TYR PTR", "VAL", "SEC", "PYL", "UNK",
  "A DA ADE RA A3 A5 DA3 DA5 RA3 RA5", "C DC CYT RC C3 C5 DC3 DC5 RC3 RC5", "G DG GUA RG G3 G5 DG3 DG5 RG3 RG5",
  "U DU URA RU U3 U5 RU3 RU5", "DT T THY DT3 DT5",
].map((line) => line.split(" "));

const STANDARD_RESIDUE = new Map(RESIDUES.flatMap((names) => names.map((name) => [name, names[0]])));

/**
 * Undefined for a name that is no amino acid or nucleotide of ours. Amber marks the termini as in NALA and
 * CALA.
 */
export function standardResidue(name: string): string | undefined {
  return STANDARD_RESIDUE.get(name) ??
    (/^[NC]...$/.test(name) ? STANDARD_RESIDUE.get(name.slice(1)) : undefined);
}

// deno-fmt-ignore
const STANDARD_ATOM = new Map(Object.entries({
  OT1: "O", OC1: "O", O1: "O", OT2: "OXT", OC2: "OXT", O2: "OXT", OT: "OXT", HN: "H", "ILE CD": "CD1", "MET SE": "SD",
  O1P: "OP1", O2P: "OP2", O3P: "OP3", C5M: "C7",
}));

/** For an atom of a polymer's residue. */
export function standardAtom(name: string, residue: string): string {
  const standard = standardResidue(residue) ?? residue;
  // O2 is also an atom of the pyrimidine bases.
  if (/^O[12]$/.test(name) && (standard.length < 3 || !standardResidue(residue))) return name;
  return STANDARD_ATOM.get(`${standard} ${name}`) ?? STANDARD_ATOM.get(name) ?? name;
}

export function isWater(residue: string): boolean {
  return /^(HOH|DOD|H2O|D2O|WAT|SOL|TIP[345]?|T[345]P|SPCE?)$/i.test(residue);
}

/** The atom that stands for a polymer's residue is the first of these that it has. */
export const TRACE_ATOMS = ["CA", "C4'", "P"];

/** The bond from one residue of a polymer to the next. */
export const BACKBONE_LINKS = [["C", "N"], ["O3'", "P"]];

export function isMainChain(name: string): boolean {
  return /^(N|CA|C|P|[OC][345]')$/.test(name);
}

const CHAIN_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

/** The first name that is not taken: one character while there is any, then A2, B2 and so on. */
export function freeChainName(taken: Set<string>): string {
  for (let lap = 1;; lap++) {
    const name = [...CHAIN_LETTERS].map((letter) => lap === 1 ? letter : letter + lap).find((name) =>
      !taken.has(name)
    );
    if (name !== undefined) return name;
  }
}
