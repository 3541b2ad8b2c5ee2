import { InputError } from "../../planner/model/input_error.ts";
import type { Atom } from "../../planner/model/problem.ts";
import { quote } from "../../files/file_error.ts";
import { LIMITS } from "../../problems/limits.ts";
import { indicesFrom } from "../geometry/points.ts";
import { type Molecule, pivotAtom } from "../pairing/molecule.ts";
import { describeChain, describeResidue } from "../reading/model.ts";

export interface Selection {
  name: string;
  residues: number[];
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
function selectDomain(definition: string, molecule: Molecule): Selection {
  const refuse = (cause: string): never => {
    throw new InputError(`domain ${quote(definition)}: ${cause}`);
  };
  const [, given, list] = /^(?:([^=]*)=)?(.*)$/s.exec(definition)!;
  const name = given?.trim() || list.trim().slice(0, LIMITS.nameLength);
  if (name.length > LIMITS.nameLength || /\p{Cc}/u.test(name)) refuse("its name must be one short line");
  const all = indicesFrom(0, molecule.residues.length);
  const chainOf = (residue: number): string => pivotAtom(molecule, residue).chain;
  // The file's own letter still names all the chains that segments or TER make of it.
  const letters = Map.groupBy(all, (residue) => molecule.chains.get(chainOf(residue))!.letter);
  const chains = new Map([...letters, ...Map.groupBy(all, chainOf)]);
  let chain = letters.size === 1 ? [...letters.keys()][0] : undefined;

  const parts = list.split(",").map((text) => text.trim()).flatMap((part) => {
    let range: string | undefined = part;
    if (part.includes(":")) [chain, range] = part.split(/\s*:\s*(.*)/s);
    else if (chains.has(part) || !RANGE.test(part)) [chain, range] = [part, undefined];
    if (chain === undefined) return refuse(`say which chain, as in ${chainOf(0)}:${part}`);
    const members = chains.get(chain) ??
      refuse(
        `the files have no chain ${quote(chain)} in common, only ${
          [...molecule.chains.keys()].map(describeChain).join(", ")
        }`,
      );
    if (range === undefined) return members;
    const inRange = residueTest(range) ?? refuse(`expected residues such as 10-120, got ${quote(range)}`);
    const selected = members.filter((residue) => inRange(pivotAtom(molecule, residue)));
    return selected.length > 0 ? selected : refuse(`the files have no atom in common in ${part}`);
  });
  return { name, residues: [...new Set(parts)] };
}

export function selectDomains(molecule: Molecule, definitions: string[]): Selection[] {
  const domains = definitions.map((definition) => selectDomain(definition, molecule));
  const owners = new Map<number, string>();
  for (const [index, { name, residues: members }] of domains.entries()) {
    for (const member of members) {
      if (owners.has(member)) {
        throw new InputError(
          `domains ${quote(owners.get(member))} and ${quote(name)} both hold ${
            describeResidue(pivotAtom(molecule, member))
          }`,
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

export function domainNamed<Domain extends Selection>(domains: Domain[], name: string): Domain {
  const domain = domains.find((domain) => domain.name === name);
  if (domain) return domain;
  const names = domains.map((domain) => domain.name).join(", ");
  throw new InputError(`align: no domain is named ${quote(name)}; the domains are ${names}`);
}
