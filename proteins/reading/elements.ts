/** Van der Waals radii in angstroms: Bondi (1964), and for boron and calcium Mantina et al. (2009). */
// deno-fmt-ignore
const RADII = new Map(Object.entries({
  H: 1.2, LI: 1.82, B: 1.92, C: 1.7, N: 1.55, O: 1.52, F: 1.47, NA: 2.27, MG: 1.73, SI: 2.1, P: 1.8, S: 1.8,
  CL: 1.75, K: 2.75, CA: 2.31, NI: 1.63, CU: 1.4, ZN: 1.39, AS: 1.85, SE: 1.9, BR: 1.85, CD: 1.58, I: 1.98,
  HG: 1.55,
}));

const OTHER_RADIUS = 2;

export function vanDerWaalsRadius(element: string): number {
  return RADII.get(element) ?? OTHER_RADIUS;
}

const CHARMM_IONS = new Map([["SOD", "NA"], ["POT", "K"], ["CLA", "CL"], ["CAL", "CA"]]);

/** Within a larger residue CA, CD, HG and NA are carbon, hydrogen and nitrogen, but these are themselves. */
const TWO_LETTERS = /^(BR|CL|CU|FE|MG|MN|MO|NI|SE|ZN)/;

/** The element as the file states it, or else as the atom's name implies, however the name is aligned. */
export function elementOf(stated: string, name: string, residue: string): string {
  const element = /^([A-Z]{1,2})(\d?[+-]\d?)?$/.exec(stated.toUpperCase())?.[1] ??
    guessElement(name, residue);
  return element === "D" ? "H" : element;
}

function guessElement(name: string, residue: string): string {
  const letters = /[A-Z]+/.exec(name)?.[0] ?? "";
  const isIon = letters === residue.replace(/[\d+-]+$/, "");
  if (isIon && letters.length <= 2) return letters;
  return (isIon ? CHARMM_IONS.get(letters) : TWO_LETTERS.exec(letters)?.[0]) ?? letters.slice(0, 1);
}

/** Single-bond radii in angstroms, rounded from Cordero et al. (2008). */
// deno-fmt-ignore
const COVALENT_RADII = new Map(Object.entries({
  H: 0.31, B: 0.84, C: 0.76, N: 0.71, O: 0.66, F: 0.57, SI: 1.11, P: 1.07, S: 1.05, CL: 1.02, AS: 1.19, SE: 1.2,
  BR: 1.2, I: 1.39,
}));

/** Undefined for a metal, which is held by its ligands at no fixed angles. */
export function covalentRadius(element: string): number | undefined {
  return COVALENT_RADII.get(element);
}
