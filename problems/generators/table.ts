import type { Problem } from "../../planner/model/problem.ts";
import { CRADLE_DEFAULTS, generateCradle } from "./cradle.ts";
import { DISCS_DEFAULTS, generateDiscs } from "./discs.ts";
import { generateMapf, MAPF_DEFAULTS } from "./mapf.ts";
import { generateNails, NAILS_DEFAULTS } from "./nails.ts";
import type { SourceFile } from "./options.ts";

export type { SourceFile };

/** Every option is a number. One without a default is worked out by its generator. */
export interface GeneratorOption {
  help: string;
  default?: number;
}

/** A generator, declared once: its command and its keys in a campaign follow from here. */
export interface Generator {
  summary: string;
  /** The files that it needs, in the order of its command's arguments, each with its help. */
  files: Record<string, string>;
  /** `minRadius` is the flag `--min-radius`. */
  options: Record<string, GeneratorOption>;
  /** What the seed picks. */
  seedHelp: string;
  /** Reads nothing but its arguments, and gives the same problem for the same ones. Throws an InputError. */
  generate(options: Record<string, number>, seed: number, files: Record<string, SourceFile>): Problem;
}

export const GENERATORS: Readonly<Record<string, Generator>> = {
  cradle: {
    summary: "a wall of random molecules that crosses over, shuffled",
    files: {},
    options: {
      grid: { help: "molecules along each side of the wall", default: CRADLE_DEFAULTS.grid },
      spacing: { help: "distance between neighbours' centres", default: CRADLE_DEFAULTS.spacing },
      balls: { help: "balls in each molecule", default: CRADLE_DEFAULTS.balls },
    },
    seedHelp: "seed of the random generator",
    generate: (options, seed) => generateCradle({ ...options, seed }),
  },
  discs: {
    summary: "discs with random starts and goals in a square",
    files: {},
    options: {
      count: { help: "number of discs", default: DISCS_DEFAULTS.count },
      size: { help: "side of the square (default: 100, more for more or larger discs)" },
      minRadius: { help: "radius of the smallest disc", default: DISCS_DEFAULTS.minRadius },
      maxRadius: { help: "radius of the largest disc", default: DISCS_DEFAULTS.maxRadius },
      obstacle: { help: "side of a square obstacle in the centre", default: DISCS_DEFAULTS.obstacle },
    },
    seedHelp: "seed of the random generator",
    generate: (options, seed) => generateDiscs({ ...options, seed }),
  },
  mapf: {
    summary: "discs on the cells of a MovingAI map and scenario",
    files: { map: "a MovingAI .map file", scen: "a .scen file for that map" },
    options: {
      agents: { help: "number of discs (default: all of the scenario)" },
      radius: { help: "radius of a disc; a cell has side 1", default: MAPF_DEFAULTS.radius },
    },
    seedHelp: "1 takes the scenario's first agents; any other draws them at random",
    generate: (options, seed, { map, scen }) => generateMapf(map, scen, { ...options, seed }),
  },
  nails: {
    summary: "the puzzle of two bent nails, to be taken apart",
    files: {},
    options: {
      gap: { help: "gap where a nail's ends cross, in thicknesses of the wire", default: NAILS_DEFAULTS.gap },
    },
    seedHelp: "turns the loose nail at its goal",
    generate: (options, seed) => generateNails({ ...options, seed }),
  },
};
