import { InputError } from "../planner/model/input_error.ts";
import type { Atom, Path, Problem } from "../planner/model/problem.ts";
import { toWorld } from "../planner/verify/motion.ts";
import { norm, type Vector, vectorAt } from "../planner/verify/vector.ts";
import { evenFrames } from "./frames.ts";
import { describeAtom } from "./records.ts";

interface Entry {
  atom: Atom;
  robot: number;
  centre: Vector;
}

/** In angstroms. */
const FRAME_STEP = 0.5;
const MOST_FRAMES = 200;
/** Keeps the file small enough to read back. */
const MOST_RECORDS = 2_000_000;
const CHAIN_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

function refuse(cause: string): never {
  throw new InputError(`cannot write a PDB file: ${cause}`);
}

/** Chain by chain in the order of the sequence, whatever the domains, so that viewers draw whole backbones. */
function listChains({ robots }: Problem): Map<string, Entry[]> {
  const entries = robots.flatMap(({ shape, atoms }, robot) => {
    if (!atoms || !("balls" in shape) || shape.balls.length !== atoms.length) {
      refuse(`robot ${robot} has no atoms; make the problem with "generate domains"`);
    }
    return atoms.map((atom, index) => ({ atom, robot, centre: vectorAt(shape.balls[index]) }));
  });
  const chains = Map.groupBy(entries, ({ atom }) => atom.chain);
  for (const members of chains.values()) members.sort((a, b) => a.atom.number - b.atom.number);
  return chains;
}

/** mmCIF allows longer names than PDB's one character. Those get a letter that is free. */
function chainLetters(chains: string[]): string[] {
  const free = [...CHAIN_LETTERS].filter((letter) => !chains.includes(letter));
  return chains.map((chain) =>
    chain.length <= 1 ? chain : free.shift() ?? refuse(`it has no room for ${chains.length} chains`)
  );
}

/** Fails now, before planning, if the problem's motion could not be written as a PDB file. */
export function checkPdbOutput(problem: Problem): void {
  layOut(problem);
}

function layOut(problem: Problem): { chains: Map<string, Entry[]>; letters: string[] } {
  const chains = listChains(problem);
  const letters = chainLetters([...chains.keys()]);
  for (const { atom } of [...chains.values()].flat()) {
    const { name, element, residue, chain, number, insertion = "" } = atom;
    const fits = name.length <= 4 && element.length <= 2 && insertion.length <= 1 && number >= -999 &&
      number <= 9999 && /^[ -~]*$/.test(name + element + residue + chain + insertion);
    if (!fits) refuse(`its columns cannot hold atom ${describeAtom(atom)}`);
  }
  if ([...problem.bounds.min, ...problem.bounds.max].some((value) => Math.abs(value) > 9e4)) {
    refuse("its columns cannot hold coordinates as large as the bounds");
  }
  return { chains, letters };
}

/** A number in a fixed width, giving up decimals if it must. */
function fixed(value: number, width: number, decimals: number): string {
  const text = value.toFixed(decimals);
  return text.length > width && decimals > 1 ? fixed(value, width, decimals - 1) : text.padStart(width);
}

function atomLine({ atom, robot }: Entry, serial: number, letter: string, { x, y, z }: Vector): string {
  return [
    atom.hetero ? "HETATM" : "ATOM  ",
    `${serial % 100_000} `.padStart(6),
    // The element's symbol ends in column 14, unless the name fills all four columns.
    (atom.name.length < 4 && atom.element.length < 2 ? ` ${atom.name}` : atom.name).padEnd(5),
    atom.residue.slice(0, 4).padStart(3).padEnd(4),
    letter.padEnd(1),
    String(atom.number).padStart(4),
    (atom.insertion ?? "").padEnd(4),
    ...[x, y, z].map((value) => fixed(value, 8, 3)),
    "  1.00",
    fixed(robot, 6, 2).padEnd(12),
    (letter === atom.chain ? "" : atom.chain.slice(0, 4)).padEnd(4),
    atom.element.padStart(2),
  ].join("");
}

/** The motion as a PDB file of evenly paced models. The B-factor column holds the robot's index. */
export function formatPdbTrajectory(problem: Problem, path: Path): string {
  const { chains, letters } = layOut(problem);
  const entries = [...chains.values()].flat();
  const reaches = problem.robots.map(() => 0);
  for (const { robot, centre } of entries) reaches[robot] = Math.max(reaches[robot], norm(centre));
  const most = Math.min(MOST_FRAMES, Math.floor(MOST_RECORDS / entries.length));

  const models = evenFrames(path, reaches, FRAME_STEP, most).map((placements, frame) => {
    const lines = [`MODEL     ${String(frame + 1).padStart(4)}`];
    for (const [index, members] of [...chains.values()].entries()) {
      for (const entry of members) {
        lines.push(
          atomLine(entry, lines.length, letters[index], toWorld(placements[entry.robot], entry.centre)),
        );
      }
      // Some readers compare all six columns of a record's name.
      lines.push("TER   ");
    }
    return `${lines.join("\n")}\nENDMDL\n`;
  });
  return `${models.join("")}END   \n`;
}
