import { type Element, XMLSerializer } from "../../libraries/xmldom.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { readNumber } from "../../files/rows.ts";
import { checkCount, checkFileTriangles, LIMITS } from "../limits.ts";
import type { CheckedFile } from "./assimp.ts";
import { checkFaces } from "./collada_faces.ts";
import { children, fault, numbers, parseXml } from "./xml.ts";

const TRANSFORM_SIZES = new Map(Object.entries({ matrix: 16, translate: 3, rotate: 4, scale: 3, lookat: 9 }));
const UNREAD = ["ph", "skew", "convex_mesh", "spline", "brep"];

/** What a node places in the scene, with all its instances expanded. */
interface Contents {
  triangles: number;
  nodes: number;
  depth: number;
}

/**
 * Assimp only warns of a reference that leads nowhere, and expands instances without bound, so the scene is
 * walked here first. Assimp also turns a file to be Y-up; unless `toYUp`, the file is marked as being so already.
 */
export function checkCollada(text: string, toYUp: boolean): CheckedFile {
  const root = parseXml(text);
  if (root.tagName !== "COLLADA") throw new InputError("is XML, but not COLLADA");
  const byId = new Map<string, Element>();
  for (const element of Array.from(root.getElementsByTagName("*"))) {
    const { tagName } = element;
    const id = element.getAttribute("id");
    if (id && ["node", "geometry", "controller", "visual_scene"].includes(tagName)) {
      byId.set(`#${id}`, element);
    }
    if (UNREAD.includes(tagName)) {
      throw fault(element, `<${tagName}> is not read; export the model as triangles`);
    }
    if (tagName === "up_axis") {
      element.textContent = toYUp ? element.textContent!.trim().toUpperCase() : "Y_UP";
    }
    if (tagName === "unit" && element.hasAttribute("meter")) {
      readNumber(element.getAttribute("meter")!, element.lineNumber!);
    }
    if (tagName === "float_array" && element.parentNode?.parentNode?.nodeName === "mesh") {
      checkLength(element, Number(element.getAttribute("count")));
    }
    if (element.parentNode?.nodeName === "node" && TRANSFORM_SIZES.has(tagName)) {
      checkLength(element, TRANSFORM_SIZES.get(tagName)!);
    }
  }

  const measured = new Map<Element, Contents>();
  function measure(element: Element, above: number): Contents {
    const tooDeep = above + (measured.get(element)?.depth ?? 0) > LIMITS.sceneDepth;
    if (tooDeep) {
      throw fault(element, `its nodes form a loop or nest deeper than the limit of ${LIMITS.sceneDepth}`);
    }
    if (measured.has(element)) return measured.get(element)!;
    const contents = { triangles: 0, nodes: 1, depth: 0 };
    for (const child of children(element)) {
      if (child.tagName === "mesh") contents.triangles += checkFaces(child);
      const url = child.getAttribute(child.tagName.startsWith("instance_") ? "url" : "source") ?? "";
      const isReference = /^(instance_(geometry|node|controller|visual_scene)|skin|morph)$/.test(
        child.tagName,
      );
      if (!isReference && child.tagName !== "node") continue;
      const target = isReference ? byId.get(url) : child;
      if (!target) throw fault(child, `<${child.tagName}> names ${quote(url)}, which is not in the file`);
      const inner = measure(target, above + 1);
      contents.triangles += inner.triangles;
      contents.nodes += inner.nodes;
      contents.depth = Math.max(contents.depth, inner.depth + 1);
    }
    measured.set(element, contents);
    return contents;
  }
  const scene = children(root, "scene").at(0);
  if (!scene) throw new InputError("has no <scene>");
  const { triangles, nodes } = measure(scene, 0);
  checkFileTriangles(triangles);
  checkCount("sceneNodes", nodes, "nodes and instances");
  return { format: "dae", content: new XMLSerializer().serializeToString(root), triangles };
}

function checkLength(element: Element, expected: number): void {
  const { length } = numbers(element);
  if (length !== expected) {
    throw fault(element, `<${element.tagName}> holds ${length} numbers, not ${expected}`);
  }
}
