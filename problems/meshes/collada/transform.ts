import { mat4, vec3 } from "../../../libraries/gl_matrix.ts";
import { labelErrorsSync } from "../../../files/file_error.ts";
import { affine, IDENTITY, type Matrix, product, scaling } from "../matrix.ts";
import { fault, type XmlElement } from "../xml.ts";
import { numbers } from "./document.ts";

/** COLLADA writes a matrix row by row. */
export function rowMatrix(values: number[], from: XmlElement): Matrix {
  return labelErrorsSync(`line ${from.line}`, () => affine(mat4.transpose([], values) as Matrix));
}

/** From a node's frame to its parent's. */
export function nodeMatrix(node: XmlElement): Matrix {
  return product(...node.children.flatMap((child): Matrix[] => {
    switch (child.tag) {
      case "matrix":
        return [rowMatrix(numbers(child, 16), child)];
      case "translate":
        return [mat4.fromTranslation([], numbers(child, 3)) as Matrix];
      case "scale":
        return [scaling(numbers(child, 3))];
      case "rotate":
        return [rotation(child)];
      case "lookat":
        return [lookAt(numbers(child, 9))];
      case "skew":
        throw fault(child, "<skew> is not read; export the model with its transforms as matrices");
      default:
        return [];
    }
  }));
}

function rotation(element: XmlElement): Matrix {
  const [x, y, z, degrees] = numbers(element, 4);
  if (degrees === 0) return IDENTITY;
  const axis = vec3.normalize([], [x, y, z]);
  const matrix = mat4.fromRotation([], degrees * Math.PI / 180, axis) as Matrix | null;
  if (!matrix) throw fault(element, "<rotate> has no axis");
  // Quarter turns about an axis of the frame are made exact, so that parts drawn flush stay so.
  return degrees % 90 === 0 && [x, y, z].filter(Boolean).length === 1 ? matrix.map(Math.round) : matrix;
}

function lookAt(values: number[]): Matrix {
  const [eye, target, up] = [0, 3, 6].map((at) => values.slice(at, at + 3));
  return mat4.targetTo([], eye, target, up) as Matrix;
}
