import type { Cell, Operator } from "./model.ts";
import { composeOperators, Lattice, NO_OPERATION, shifted } from "./operators.ts";

/**
 * Generators of the space groups that chiral molecules can have, in the settings of the International Tables
 * that the Protein Data Bank uses. The first letter of a name gives the centring.
 */
// deno-fmt-ignore
const GENERATORS = new Map(Object.entries({
  P121: "-x,y,-z", P112: "-x,-y,z", P1211: "-x,y+1/2,-z", P1121: "-x,-y,z+1/2", C121: "-x,y,-z",
  A121: "-x,y,-z", I121: "-x,y,-z", B112: "-x,-y,z", P222: "-x,-y,z x,-y,-z", P2221: "x,-y,-z -x,-y,z+1/2",
  P2122: "-x,y,-z -x+1/2,-y,z", P2212: "-x,-y,z x,-y+1/2,-z", P21212: "-x,-y,z x+1/2,-y+1/2,-z",
  P22121: "x,-y,-z -x,-y+1/2,z+1/2", P21221: "-x,y,-z -x+1/2,-y,z+1/2",
  P212121: "-x+1/2,-y,z+1/2 x+1/2,-y+1/2,-z", C2221: "x,-y,-z -x,-y,z+1/2", C222: "-x,-y,z x,-y,-z",
  F222: "-x,-y,z x,-y,-z", I222: "-x,-y,z x,-y,-z", I212121: "-x,-y+1/2,z x,-y,-z+1/2", P4: "-y,x,z",
  P41: "-y,x,z+1/4", P42: "-y,x,z+1/2", P43: "-y,x,z+3/4", I4: "-y,x,z", I41: "-y,x+1/2,z+1/4",
  P422: "-y,x,z y,x,-z", P4212: "y,x,-z -y+1/2,x+1/2,z", P4122: "-x,y,-z -y,x,z+1/4",
  P41212: "y,x,-z -y+1/2,x+1/2,z+1/4", P4222: "x,-y,-z -y,x,z+1/2", P42212: "y,x,-z -y+1/2,x+1/2,z+1/2",
  P4322: "-x,y,-z -y,x,z+3/4", P43212: "y,x,-z -y+1/2,x+1/2,z+3/4", I422: "-y,x,z y,x,-z",
  I4122: "-y,-x,-z -y,x+1/2,z+1/4", P3: "-y,x-y,z", P31: "-y,x-y,z+1/3", P32: "-y,x-y,z+2/3", H3: "-y,x-y,z",
  R3: "z,x,y", P312: "-y,x-y,z -y,-x,-z", P321: "y,x,-z -y,x-y,z", P3112: "x,x-y,-z -y,x-y,z+1/3",
  P3121: "y,x,-z -y,x-y,z+1/3", P3212: "x,x-y,-z -y,x-y,z+2/3", P3221: "y,x,-z -y,x-y,z+2/3",
  H32: "y,x,-z -y,x-y,z", R32: "z,x,y -y,-x,-z", P6: "x-y,x,z", P61: "x-y,x,z+1/6", P65: "x-y,x,z+5/6",
  P62: "x-y,x,z+1/3", P64: "x-y,x,z+2/3", P63: "x-y,x,z+1/2", P622: "y,x,-z x-y,x,z",
  P6122: "x-y,-y,-z x-y,x,z+1/6", P6522: "x-y,-y,-z x-y,x,z+5/6", P6222: "-x+y,y,-z y,x,-z+2/3",
  P6422: "-x+y,y,-z y,x,-z+1/3", P6322: "y,x,-z x-y,x,z+1/2", P23: "z,x,y -x,-y,z", F23: "z,x,y -x,-y,z",
  I23: "z,x,y -x,-y,z", P213: "z,x,y -x+1/2,-y,z+1/2", I213: "z,x,y -x,-y+1/2,z", P432: "z,x,y -y,x,z",
  P4232: "z,x,y -y+1/2,x+1/2,z+1/2", F432: "z,x,y -y,x,z", F4132: "z,x,y -y+1/4,x+1/4,z+1/4",
  I432: "z,x,y -y,x,z", P4332: "z,x,y -y+3/4,x+1/4,z+3/4", P4132: "z,x,y -y+1/4,x+3/4,z+1/4",
  I4132: "z,x,y -y+1/4,x+3/4,z+1/4",
}));

const CENTRINGS = new Map(Object.entries({
  A: [[0, 1 / 2, 1 / 2]],
  B: [[1 / 2, 0, 1 / 2]],
  C: [[1 / 2, 1 / 2, 0]],
  F: [[0, 1 / 2, 1 / 2], [1 / 2, 0, 1 / 2]],
  H: [[2 / 3, 1 / 3, 1 / 3]],
  I: [[1 / 2, 1 / 2, 1 / 2]],
}));

/** Such as `-y+1/2,x-y,z`. */
function parseOperator(triplet: string): Operator {
  return triplet.split(",").flatMap((sum) => {
    const [, above = 0, below = 1] = /(\d)\/(\d)/.exec(sum) ?? [];
    const factors = [..."xyz"].map((axis) => sum.includes(`-${axis}`) ? -1 : Number(sum.includes(axis)));
    return [...factors, Number(above) / Number(below)];
  });
}

function tableName({ spaceGroup, angles }: Cell): string {
  const name = spaceGroup.toUpperCase().replace(/\s|:.*/g, "");
  if (name[0] === "R" && Math.abs(angles[2] - 120) < 0.1) return `H${name.slice(1)}`;
  return name.replace(/^([PCIA])(21?)$/, "$11$21");
}

/**
 * One operator for each copy in the unit cell, on Cartesian coordinates. None for a group that is not known.
 */
export function crystalOperators(cell: Cell): Operator[] {
  const name = tableName(cell), triplets = GENERATORS.get(name);
  if (triplets === undefined) return [];
  const generators = triplets.split(" ").map(parseOperator)
    .concat((CENTRINGS.get(name[0]) ?? []).map((offset) => shifted(NO_OPERATION, offset)));
  // Every offset is a whole number of twelfths, and counts only up to whole cells.
  const key = (operator: Operator): string =>
    operator.map((value, at) => at % 4 === 3 ? (Math.round(12 * value) % 12 + 12) % 12 : value).join();
  const group = new Map([[key(NO_OPERATION), NO_OPERATION]]);
  for (const member of group.values()) {
    for (const product of generators.map((generator) => composeOperators(generator, member))) {
      if (!group.has(key(product))) group.set(key(product), product);
    }
  }
  const { toCartesian, toFractional } = new Lattice(cell);
  return [...group.values()].map((member) =>
    composeOperators(toCartesian, composeOperators(member, toFractional))
  );
}
