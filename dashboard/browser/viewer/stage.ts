/// <reference lib="dom" />
import * as three from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { extentOf } from "./shapes.ts";
import type { Camera, Surface } from "./view.ts";
import { element } from "../dom.ts";

const FIELD_OF_VIEW = 24;
const UP = new three.Vector3(0, 0, 1);
const FROM_THE_SIDE = [0.42, -0.8, 0.43];
const LABEL_PIXELS = 32;

/** A WebGL canvas whose camera orbits what it was given to frame, with z up. */
export class Stage implements Camera {
  readonly canvas: HTMLCanvasElement = element("canvas");
  readonly scene: three.Scene = new three.Scene();
  readonly #renderer = new three.WebGLRenderer({ canvas: this.canvas, antialias: true });
  readonly #camera = new three.PerspectiveCamera(FIELD_OF_VIEW);
  readonly #orbit: OrbitControls;
  readonly #inputs: Surface;
  readonly #subject: number[][];
  readonly #towardEye: three.Vector3;
  readonly #around: three.Sphere;
  readonly #labels: three.Sprite[] = [];
  #movedByUser = false;
  #size = "";

  /** `subject` is the balls, `[x, y, z, radius]`, that must be in the picture. `towardEye` is not upright. */
  constructor(inputs: Surface, subject: number[][], towardEye: number[] = FROM_THE_SIDE) {
    this.#towardEye = new three.Vector3().fromArray(towardEye).normalize();
    this.#inputs = inputs;
    this.#subject = subject;
    const { min, max } = extentOf(subject);
    this.#around = new three.Box3().setFromArray([...min, ...max]).getBoundingSphere(new three.Sphere());
    this.#camera.up.copy(UP);
    this.#orbit = new OrbitControls(this.#camera, this.canvas);
    Object.assign(this.#orbit, {
      minDistance: this.#around.radius / 500,
      maxDistance: this.#around.radius * 50,
    });
    this.#orbit.addEventListener("start", () => this.#movedByUser = true);
    this.#orbit.addEventListener("change", inputs.redraw);
    this.canvas.addEventListener("webglcontextrestored", inputs.redraw);
  }

  /** A few letters at a point, which keep their size on the screen. */
  addLabel(text: string, [x, y, z]: number[]): void {
    const canvas = element("canvas", { width: 128, height: 128 });
    const context = canvas.getContext("2d")!;
    const font = "54px system-ui, sans-serif";
    Object.assign(context, { font, fillStyle: "#fff", textAlign: "center", textBaseline: "middle" });
    context.fillText(text, 64, 64, 128);
    const alphaMap = new three.CanvasTexture(canvas);
    alphaMap.premultiplyAlpha = true;
    const sprite = new three.Sprite(
      new three.SpriteMaterial({ alphaMap, sizeAttenuation: false, depthTest: false }),
    );
    sprite.position.set(x, y, z);
    this.#labels.push(sprite);
    this.scene.add(Object.assign(new three.Group().add(sprite), { renderOrder: Number.MAX_SAFE_INTEGER }));
  }

  zoom(factor: number): void {
    this.#movedByUser = true;
    this.#orbit.dollyIn(1 / factor);
  }

  nudge(right: number, up: number): void {
    this.#movedByUser = true;
    this.#orbit.rotateLeft(-right * Math.PI / 24);
    this.#orbit.rotateUp(up * Math.PI / 24);
  }

  /** Backs away from the subject until all of it is in the picture. */
  reset(): void {
    this.#movedByUser = false;
    const towardEye = this.#towardEye, right = UP.clone().cross(towardEye).normalize();
    const up = towardEye.clone().cross(right);
    const slope = 0.94 * Math.tan(FIELD_OF_VIEW * Math.PI / 360);
    const offset = new three.Vector3();
    // Two opposite sides of the view's pyramid, pushed in until they touch the subject, meet at the eye.
    const [across, upward] = ([[right, slope * this.#camera.aspect], [up, slope]] as const).map(
      ([axis, rise]) => {
        const [ahead, behind] = [1, -1].map((side) =>
          this.#subject.reduce((most, ball) => {
            offset.fromArray(ball).sub(this.#around.center);
            const surface = ball[3] * Math.hypot(1, rise);
            return Math.max(most, side * offset.dot(axis) + rise * offset.dot(towardEye) + surface);
          }, -Infinity)
        );
        return { shift: (ahead - behind) / 2, distance: (ahead + behind) / (2 * rise) };
      },
    );
    const { target } = this.#orbit;
    target.copy(this.#around.center).addScaledVector(right, across.shift).addScaledVector(up, upward.shift);
    this.#camera.position.copy(target).addScaledVector(
      towardEye,
      Math.max(across.distance, upward.distance),
    );
    this.#orbit.update();
  }

  draw(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const camera = this.#camera;
    const size = String([width, height, devicePixelRatio]);
    if (size !== this.#size) {
      this.#size = size;
      this.#renderer.setDrawingBufferSize(width, height, Math.min(2, devicePixelRatio));
      camera.aspect = width / height;
      if (!this.#movedByUser) this.reset();
    }
    const distance = this.#orbit.getDistance();
    camera.near = distance / 50;
    camera.far = 2 * distance + 10 * this.#around.radius;
    camera.updateProjectionMatrix();
    const { background, text } = this.#inputs.palette();
    for (const label of this.#labels) {
      label.material.color.set(text);
      label.scale.setScalar(2 * Math.tan(FIELD_OF_VIEW * Math.PI / 360) * LABEL_PIXELS / height);
    }
    this.#renderer.setClearColor(background);
    this.#renderer.render(this.scene, camera);
  }

  /** Giving up the context frees every buffer, and browsers allow a page only a few contexts. */
  dispose(): void {
    this.#orbit.dispose();
    this.#renderer.dispose();
    this.#renderer.forceContextLoss();
  }
}
