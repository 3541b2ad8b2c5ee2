import { quote } from "../../../files/file_error.ts";
import { IDENTITY, type Influence, type Matrix, product, skinPoints } from "../matrix.ts";
import { children, fault, type XmlElement } from "../xml.ts";
import { type ColladaDocument, numbers, required } from "./document.ts";
import { offsetOf, strideOf } from "./geometry.ts";
import { rowMatrix } from "./transform.ts";

/** The points of a <morph> at the weights that it holds. */
export function morphed(
  document: ColladaDocument,
  morph: XmlElement,
  base: ArrayLike<number>,
  pointsOf: (geometry: XmlElement) => ArrayLike<number>,
): ArrayLike<number> {
  const targets = required(morph, "targets");
  const names = document.names(required(targets, "input", "MORPH_TARGET"), morph);
  const weights = document.values(required(targets, "input", "MORPH_WEIGHT"), morph, 1);
  if (weights.length !== names.length) throw fault(morph, "<morph> must have a weight for each target");
  const ofBase = morph.attributes.method === "RELATIVE" ? 0 : 1, points = Float64Array.from(base);
  names.forEach((url, index) => {
    if (weights[index] === 0) return;
    const target = pointsOf(document.follow({ ...targets, attributes: { url } }, "url", ["geometry"]));
    if (target.length !== base.length) throw fault(morph, `the target ${quote(url)} has other vertices`);
    for (let at = 0; at < points.length; at++) {
      points[at] += weights[index] * (target[at] - ofBase * base[at]);
    }
  });
  return points;
}

/** The points of a <skin> in the scene's frame, where `jointMatrix` says that its joints stand. */
export function skinned(
  document: ColladaDocument,
  skin: XmlElement,
  base: ArrayLike<number>,
  jointMatrix: (name: string) => Matrix,
): ArrayLike<number> {
  const bindShape =
    children(skin, "bind_shape_matrix").map((each) => rowMatrix(numbers(each, 16), each)).at(0) ??
      IDENTITY;
  const joints = required(skin, "joints"), bindings = required(skin, "vertex_weights");
  const jointNames = document.names(required(joints, "input", "JOINT"), skin);
  const inverses = document.values(required(joints, "input", "INV_BIND_MATRIX"), skin, 16);
  const [jointInput, weightInput] = ["JOINT", "WEIGHT"].map((name) => required(bindings, "input", name));
  const matrices = document.names(jointInput, skin).map((name) => {
    const at = 16 * jointNames.indexOf(name), inverse = inverses.slice(at, at + 16);
    if (inverse.length < 16) throw fault(joints, `the joint ${quote(name)} has no inverse bind matrix`);
    return product(jointMatrix(name), rowMatrix(inverse, joints), bindShape);
  });
  const weights = document.values(weightInput, skin, 1), stride = strideOf(bindings);
  const counts = numbers(required(bindings, "vcount"), base.length / 3);
  const indices = numbers(required(bindings, "v"), stride * counts.reduce((sum, count) => sum + count, 0));

  let at = -stride;
  const influences = counts.map((length) =>
    Array.from({ length }, (): Influence => {
      at += stride;
      const joint = indices[at + offsetOf(jointInput)], weight = weights[indices[at + offsetOf(weightInput)]];
      const matrix = joint === -1 ? bindShape : matrices[joint];
      if (!matrix || weight === undefined) {
        throw fault(bindings, "names a joint or a weight that the skin lacks");
      }
      return { matrix, weight };
    })
  );
  return skinPoints(base, (point) => influences[point], bindShape);
}
