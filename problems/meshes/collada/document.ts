import { InputError } from "../../../planner/model/input_error.ts";
import { quote } from "../../../files/file_error.ts";
import { readNumberOrNaN } from "../numbers.ts";
import { children, fault, parseXml, type XmlElement } from "../xml.ts";

/** Software that follows its user's locale writes a decimal comma. Lists are split by spaces, so it is no other. */
export function colladaNumber(word: string, line: number): number {
  return readNumberOrNaN(word.replace(/^([+-]?\d*),(?=\d+(e[+-]?\d+)?$)/i, "$1."), line);
}

export function words({ text }: XmlElement): string[] {
  return text.match(/\S+/g) ?? [];
}

export function numbers(element: XmlElement, expected?: number): number[] {
  const values = words(element).map((word) => colladaNumber(word, element.line));
  if (expected === undefined || values.length === expected) return values;
  throw fault(element, `<${element.tag}> holds ${values.length} numbers, not ${expected}`);
}

export function input(element: XmlElement, semantic: string): XmlElement | undefined {
  return children(element, "input").find(({ attributes }) => attributes.semantic === semantic);
}

export function required(element: XmlElement, tag: string, semantic?: string): XmlElement {
  const found = semantic ? input(element, semantic) : children(element, tag).at(0);
  if (!found) throw fault(element, `<${element.tag}> has no <${tag}>${semantic ? ` of ${semantic}` : ""}`);
  return found;
}

/** A COLLADA file's elements by id, and the arrays that they lead to. */
export class ColladaDocument {
  readonly root: XmlElement;
  /** Exporters reuse an id for elements of different kinds. */
  readonly #byId = new Map<string, XmlElement[]>();
  readonly #arrays = new Map<XmlElement, number[]>();

  constructor(text: string) {
    this.root = parseXml(text, (element) => {
      const { id } = element.attributes;
      if (id) this.#byId.get(id)?.push(element) ?? this.#byId.set(id, [element]);
      return element.tag === "extra";
    });
    if (this.root.tag !== "COLLADA") throw new InputError("is XML, but not COLLADA");
  }

  /** The element, of one of these tags, that an attribute names. One inside `near` goes before any other. */
  follow(element: XmlElement, attribute: string, tags: string[], near?: XmlElement): XmlElement {
    const url = element.attributes[attribute] ?? "", id = url.replace(/^#/, "");
    const named = (this.#byId.get(id) ?? this.#byId.get(id.replaceAll("%20", " ")) ?? [])
      .filter(({ tag }) => tags.includes(tag));
    const target = named.length > 1 && named.find((each) => near?.children.includes(each)) || named.at(-1);
    if (!target) throw fault(element, `<${element.tag}> names ${quote(url)}, which is not in the file`);
    return target;
  }

  /** The first `width` named numbers of each entry of the source that an <input> inside `owner` names. */
  values(from: XmlElement, owner: XmlElement, width: number): number[] {
    const source = this.follow(from, "source", ["source"], owner);
    const accessor = required(required(source, "technique_common"), "accessor");
    const array = this.follow(accessor, "source", ["float_array", "int_array"], source);
    const all = this.#arrays.get(array) ?? numbers(array, Number(array.attributes.count));
    this.#arrays.set(array, all);
    const stride = Number(accessor.attributes.stride ?? width),
      offset = Number(accessor.attributes.offset ?? 0);
    const places = namedPlaces(accessor, width);
    if (!(stride >= width && Number.isInteger(stride) && offset >= 0 && Number.isInteger(offset))) {
      throw fault(accessor, `<accessor> must give ${width} numbers an entry`);
    }
    // Some exporters count the numbers here in place of the entries, so the array decides.
    const values: number[] = [];
    for (let at = offset; at + Math.max(...places) < all.length; at += stride) {
      for (const place of places) values.push(all[at + place]);
    }
    return values;
  }

  names(from: XmlElement, owner: XmlElement): string[] {
    const source = this.follow(from, "source", ["source"], owner);
    return source.children.filter(({ tag }) => /^(Name|IDREF|SIDREF)_array$/.test(tag)).flatMap(words);
  }
}

/** A <param> without a name is skipped. X, Y and Z are taken by name, as Assimp takes them. */
function namedPlaces(accessor: XmlElement, width: number): number[] {
  const names = children(accessor, "param").map(({ attributes }) => attributes.name);
  const axes = ["X", "Y", "Z"].map((axis) => names.indexOf(axis));
  if (width === 3 && !axes.includes(-1)) return axes;
  const named = names.flatMap((name, place) => name ? [place] : []);
  return named.length >= width ? named.slice(0, width) : Array.from({ length: width }, (_, place) => place);
}
