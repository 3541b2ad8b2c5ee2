import { InputError } from "../../planner/model/input_error.ts";
import { labelErrors, quote } from "../../files/file_error.ts";
import { readNumber } from "../../files/rows.ts";
import { decodeText } from "../../files/text.ts";
import { IDENTITY, type Matrix, product, scaling } from "./matrix.ts";
import { type Part, SceneParts } from "./part.ts";
import { children, fault, parseXml, type XmlElement } from "./xml.ts";
import { openZip } from "./zip.ts";

const MILLIMETRES = new Map(
  Object.entries({ micron: 0.001, millimeter: 1, centimeter: 10, inch: 25.4, foot: 304.8, meter: 1000 }),
);

/** Extensions that make or cut a surface by other means than triangles. */
const UNREAD = ["beamlattice", "booleanshape", "displacementmesh", "levelset"];

const ATTRIBUTES = new Map([["vertex", ["x", "y", "z"]], ["triangle", ["v1", "v2", "v3"]]]);

/** One of the package's model files. */
interface Model {
  root: XmlElement;
  unit: string;
  objects: Map<string | undefined, XmlElement>;
  /** The numbers of each <vertices> and <triangles>. */
  lists: Map<XmlElement, number[]>;
}

/** The items that a 3MF package builds, in the unit of its main model. */
export async function read3mf(bytes: Uint8Array): Promise<{ parts: Part[]; unit: string }> {
  const unzip = await openZip(bytes), scene = new SceneParts(), models = new Map<string, Model>();
  const textOf = async (path: string): Promise<string> =>
    decodeText(await unzip(path), path, { lenient: true });
  async function modelAt(path: string): Promise<Model> {
    if (!models.has(path)) {
      models.set(
        path,
        await labelErrors(path, async () => parseModel(await textOf(path))),
      );
    }
    return models.get(path)!;
  }

  /** `reference` is an <item> or a <component> of `from`. */
  async function place(reference: XmlElement, from: Model, outer: Matrix, depth: number): Promise<void> {
    scene.countNode(depth);
    const path = Object.entries(reference.attributes).find(([name]) => name.endsWith(":path"))?.[1];
    const model = path ? await modelAt(path) : from, { objectid } = reference.attributes;
    const object = model.objects.get(objectid);
    if (!object) throw fault(reference, `names the object ${quote(objectid)}, which is not in the file`);
    const ratio = MILLIMETRES.get(model.unit)! / MILLIMETRES.get(from.unit)!;
    const matrix = product(outer, transformOf(reference), scaling([ratio, ratio, ratio]));
    for (const mesh of children(object, "mesh")) scene.add(meshPart(mesh, model), matrix);
    for (const component of children(object, "components", "component")) {
      await place(component, model, matrix, depth + 1);
    }
  }

  const start = children(parseXml(await textOf("_rels/.rels")), "Relationship")
    .find(({ attributes }) => attributes.Type?.endsWith("/3dmodel"))?.attributes.Target;
  if (!start) throw new InputError("is a zip archive, but names no 3D model");
  const main = await modelAt(start);
  for (const item of children(main.root, "build", "item")) await place(item, main, IDENTITY, 1);
  return { parts: scene.parts, unit: main.unit };
}

function parseModel(text: string): Model {
  const lists = new Map<XmlElement, number[]>();
  const root = parseXml(text, (element, parent) => {
    if (UNREAD.includes(element.tag)) {
      throw fault(element, `<${element.tag}> is not read; export the model as triangles`);
    }
    const names = /^(vertices|triangles)$/.test(parent.tag) && ATTRIBUTES.get(element.tag);
    if (!names) return false;
    if (!lists.has(parent)) lists.set(parent, []);
    for (const name of names) lists.get(parent)!.push(readNumber(element.attributes[name], element.line));
    return true;
  });
  const unit = root.attributes.unit ?? "millimeter";
  if (!MILLIMETRES.has(unit)) throw fault(root, `${quote(unit)} is no unit of 3MF`);
  const objects = new Map(
    children(root, "resources", "object").map((object) => [object.attributes.id, object]),
  );
  return { root, unit, objects, lists };
}

function meshPart(mesh: XmlElement, { lists }: Model): Part {
  const [points, corners] = ["vertices", "triangles"].map((tag) => lists.get(children(mesh, tag)[0]) ?? []);
  const stray = corners.find((index) => !Number.isInteger(index) || points[3 * index] === undefined);
  if (stray === undefined) return { points, corners, sizes: 3 };
  throw fault(mesh, `names vertex ${stray}, but the vertices are 0 to ${points.length / 3 - 1}`);
}

/** Twelve numbers: where the three axes go, and then the origin. */
function transformOf(reference: XmlElement): Matrix {
  const values = reference.attributes.transform?.match(/\S+/g)?.map((word) =>
    readNumber(word, reference.line)
  );
  if (!values) return IDENTITY;
  if (values.length !== 12) throw fault(reference, `its transform holds ${values.length} numbers, not 12`);
  return IDENTITY.map((value, at) => at % 4 === 3 ? value : values[at - (at >> 2)]);
}
