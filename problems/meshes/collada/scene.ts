import { InputError } from "../../../planner/model/input_error.ts";
import { quote } from "../../../files/file_error.ts";
import { IDENTITY, type Matrix, product, scaling } from "../matrix.ts";
import { type Part, SceneParts } from "../part.ts";
import { children, fault, type XmlElement } from "../xml.ts";
import { morphed, skinned } from "./controller.ts";
import { ColladaDocument, colladaNumber } from "./document.ts";
import { type Geometry, readGeometry } from "./geometry.ts";
import { nodeMatrix } from "./transform.ts";

/** A node where the scene puts it. One that is instanced twice is placed twice. */
interface PlacedNode {
  element: XmlElement;
  matrix: Matrix;
  parent?: PlacedNode;
}

/** How Assimp, and so OMPL.app, turns a file. */
const TO_Y_UP = new Map([
  ["X_UP", [0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]],
  ["Z_UP", [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1]],
]);

/** A COLLADA scene in metres, as it stands with no animation played. */
export function readCollada(text: string, toYUp: boolean): Part[] {
  return new ColladaScene(new ColladaDocument(text)).read(toYUp);
}

function unitOf(element: XmlElement): number | undefined {
  const unit = children(element, "asset", "unit").at(0);
  if (!unit) return undefined;
  const metres = colladaNumber(unit.attributes.meter ?? "1", unit.line);
  if (!(metres > 0)) throw fault(unit, "<unit> must be more than 0 metres");
  return metres;
}

class ColladaScene {
  readonly #scene = new SceneParts();
  readonly #nodes: PlacedNode[] = [];
  readonly #geometries = new Map<XmlElement, Geometry>();
  readonly #unit: number;

  constructor(readonly document: ColladaDocument) {
    this.#unit = unitOf(document.root) ?? 1;
  }

  read(toYUp: boolean): Part[] {
    const { document } = this, instances = children(document.root, "scene", "instance_visual_scene");
    if (instances.length === 0) throw new InputError("has no <scene>");
    for (const instance of instances) this.#place(document.follow(instance, "url", ["visual_scene"]), 0);

    const up = children(document.root, "asset", "up_axis").at(0)?.text.trim().toUpperCase() ?? "";
    const frame = product(
      scaling([this.#unit, this.#unit, this.#unit]),
      toYUp && TO_Y_UP.get(up) || IDENTITY,
    );
    for (const node of this.#nodes) {
      for (const instance of node.element.children) {
        const kind = /^instance_(geometry|controller)$/.exec(instance.tag)?.[1];
        if (!kind) continue;
        this.#scene.countNode(0);
        const target = document.follow(instance, "url", [kind]);
        const { points, parts } = this.#geometryOf(target, instance, 0);
        // A skin's joints alone place it.
        const matrix = children(target, "skin").length > 0 ? frame : product(frame, node.matrix);
        for (const part of parts) this.#scene.add({ ...part, points }, matrix);
      }
    }
    return this.#scene.parts;
  }

  #place(element: XmlElement, depth: number, parent?: PlacedNode): void {
    this.#scene.countNode(depth);
    this.#checkUnit(element);
    const node = { element, matrix: product(parent?.matrix ?? IDENTITY, nodeMatrix(element)), parent };
    this.#nodes.push(node);
    for (const child of children(element, "node")) this.#place(child, depth + 1, node);
    for (const instance of children(element, "instance_node")) {
      this.#place(this.document.follow(instance, "url", ["node", "visual_scene"]), depth + 1, node);
    }
  }

  /** Programs disagree on whether a unit inside the file applies. */
  #checkUnit(element: XmlElement): void {
    if ((unitOf(element) ?? this.#unit) === this.#unit) return;
    throw fault(element, `<${element.tag}> has another <unit> than the file; export it in one unit`);
  }

  #geometryOf(element: XmlElement, instance: XmlElement, depth: number): Geometry {
    const { document } = this;
    if (element.tag === "geometry") {
      this.#checkUnit(element);
      if (!this.#geometries.has(element)) this.#geometries.set(element, readGeometry(document, element));
      return this.#geometries.get(element)!;
    }
    this.#scene.countNode(depth);
    const control = element.children.find(({ tag }) => tag === "skin" || tag === "morph");
    if (!control) throw fault(element, "<controller> has no <skin> or <morph>");
    const inner = (source: XmlElement): Geometry => this.#geometryOf(source, instance, depth + 1);
    const source = document.follow(control, "source", ["geometry", "controller"]);
    if (children(source, "skin").length > 0) {
      throw fault(control, "a controller of a <skin> is not read; export the model with its skin applied");
    }
    const { points, parts } = inner(source);
    return {
      parts,
      points: control.tag === "skin"
        ? skinned(document, control, points, this.#jointFinder(instance))
        : morphed(document, control, points, (target) => inner(target).points),
    };
  }

  /** A joint is looked for under the instance's skeletons first, and by its sid before its id or name. */
  #jointFinder(instance: XmlElement): (name: string) => Matrix {
    const roots = children(instance, "skeleton").map(({ text }) => text.trim().replace(/^#/, ""));
    const isInSkeleton = (node?: PlacedNode): boolean =>
      node !== undefined && (roots.includes(node.element.attributes.id!) || isInSkeleton(node.parent));
    const scopes = [this.#nodes.filter(isInSkeleton), this.#nodes];
    return (name) => {
      for (const scope of scopes) {
        for (const key of ["sid", "id", "name"]) {
          const [joint, ...others] = scope.filter(({ element }) => element.attributes[key] === name);
          if (others.length > 0) {
            throw fault(instance, `the skin's joint ${quote(name)} is in several places`);
          }
          if (joint) return joint.matrix;
        }
      }
      throw fault(instance, `the skin's joint ${quote(name)} is not in the scene`);
    };
  }
}
