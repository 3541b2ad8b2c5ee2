import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { rowError } from "../../files/rows.ts";

export type Section = Map<string, { value: string; line: number }>;

/** The `key = value` lines of a .cfg's [problem] section. Its other sections set up OMPL's own planners. */
export function readProblemSection(text: string): Section {
  const section: Section = new Map();
  let current = "";
  text.split("\n").forEach((raw, index) => {
    const line = index + 1;
    const content = raw.replace(/#.*|^\s*;.*|\s;.*/, "").trim();
    const heading = /^\[(.*)\]$/.exec(content);
    if (heading) current = heading[1].trim().toLowerCase();
    if (heading || content === "" || current !== "problem") return;
    const separator = content.search(/[=:]/);
    if (separator < 1) throw rowError(line, `expected key = value, got ${quote(content)}`);
    const key = content.slice(0, separator).trim().toLowerCase();
    if (section.has(key)) {
      throw rowError(line, `${key} is given twice, first on line ${section.get(key)!.line}`);
    }
    section.set(key, { value: content.slice(separator + 1).trim().replace(/^(["'])(.*)\1$/, "$2"), line });
  });
  if (section.size === 0) throw new InputError("has no [problem] section");
  return section;
}
