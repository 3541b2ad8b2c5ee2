import { InputError } from "../planner/model/input_error.ts";
import type { Atom } from "../planner/model/problem.ts";
import { quote } from "../files/file_error.ts";
import { LIMITS } from "../problems/limits.ts";
import { listChains, type MatchedAtom } from "./matching.ts";
import { describeAtom } from "./records.ts";

export interface Domain {
  name: string;
  atoms: MatchedAtom[];
}

const RANGE = /^(-?\d+)([a-z]?)(?:\s*[-\u2013]\s*(-?\d+)([a-z]?))?$/i;

/** A range that ends at 52 takes in 52A and 52B. */
function residueTest(range: string): ((atom: Atom) => boolean) | undefined {
  const match = RANGE.exec(range.toUpperCase());
  if (!match) return undefined;
  const [, first, firstCode, last = first, lastCode = firstCode] = match;
  return ({ number, insertion = "" }) =>
    (number > Number(first) || (number === Number(first) && insertion.toUpperCase() >= firstCode)) &&
    (number < Number(last) ||
      (number === Number(last) && (!lastCode || insertion.toUpperCase() <= lastCode)));
}

/** `[NAME=]PART,PART,...`, where a part is `CHAIN`, `CHAIN:RANGE`, or one more `RANGE` of the same chain. */
function selectDomain(definition: string, atoms: MatchedAtom[]): Domain {
  const refuse = (cause: string): never => {
    throw new InputError(`domain ${quote(definition)}: ${cause}`);
  };
  const [, given, list] = /^(?:([^=]*)=)?(.*)$/s.exec(definition)!;
  const name = given?.trim() || list.trim().slice(0, LIMITS.nameLength);
  if (name.length > LIMITS.nameLength || /\p{Cc}/u.test(name)) refuse("its name must be one short line");
  const chains = Map.groupBy(atoms, ({ atom }) => atom.chain);
  let chain = chains.size === 1 ? atoms[0].atom.chain : undefined;

  const parts = list.split(",").map((text) => text.trim()).flatMap((part) => {
    let range: string | undefined = part;
    if (part.includes(":")) [chain, range] = part.split(/\s*:\s*(.*)/s);
    else if (chains.has(part) || !RANGE.test(part)) [chain, range] = [part, undefined];
    if (chain === undefined) return refuse(`say which chain, as in ${atoms[0].atom.chain}:${part}`);
    const members = chains.get(chain) ??
      refuse(`the files have no chain ${quote(chain)} in common, only ${listChains(atoms)}`);
    if (range === undefined) return members;
    const inRange = residueTest(range) ?? refuse(`expected residues such as 10-120, got ${quote(range)}`);
    const selected = members.filter(({ atom }) => inRange(atom));
    return selected.length > 0 ? selected : refuse(`the files have no atom in common in ${part}`);
  });
  return { name, atoms: [...new Set(parts)] };
}

/** The domains as defined, or one for each chain if none is. */
export function selectDomains(atoms: MatchedAtom[], definitions: string[]): Domain[] {
  if (definitions.length === 0) {
    return [...Map.groupBy(atoms, ({ atom }) => atom.chain)]
      .map(([chain, members]) => ({ name: chain || "unnamed", atoms: members }));
  }
  const domains = definitions.map((definition) => selectDomain(definition, atoms));
  const owners = new Map<MatchedAtom, string>();
  for (const [index, { name, atoms: members }] of domains.entries()) {
    for (const member of members) {
      if (owners.has(member)) {
        throw new InputError(
          `domains ${quote(owners.get(member))} and ${quote(name)} both hold ${describeAtom(member.atom)}`,
        );
      }
      owners.set(member, name);
    }
    if (domains.findIndex((other) => other.name === name) < index) {
      throw new InputError(`two domains are named ${quote(name)}`);
    }
  }
  return domains;
}
