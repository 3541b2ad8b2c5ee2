import { textWidth } from "./text_width.ts";

type Attributes = Record<string, string | number | undefined | false>;

const ANCHORS: Record<string, string> = { center: "middle", right: "end", end: "end" };
/** In ems. Not every program that reads SVG knows `dominant-baseline`. */
const BASELINE_SHIFTS: Record<string, number> = { top: 0.8, middle: 0.35, bottom: -0.2 };

/** XML has no way to write most control characters, or half of a surrogate pair. */
export function escapeXml(text: string): string {
  return text.toWellFormed().replace(/[\p{Cc}\ufffe\uffff]/gu, " ")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function short(value: number): number {
  return Math.round(value * 100) / 100;
}

/** What `save` keeps. Charts only ever shift and turn. */
class Pen {
  fillStyle = "#000000";
  strokeStyle = "#000000";
  lineWidth = 1;
  globalAlpha = 1;
  font = "10px sans-serif";
  textAlign = "start";
  textBaseline = "alphabetic";
  dashes: number[] = [];
  frame = { x: 0, y: 0, angle: 0 };
}

const PEN_KEYS = Object.keys(new Pen()) as (keyof Pen)[];

/**
 * The part of a canvas's 2D context that Chart.js and our overlay use, which writes SVG elements. It does not
 * clip, since the axes' limits hold all that is drawn.
 */
export class SvgContext extends Pen {
  readonly canvas: { width: number; height: number; getContext(): SvgContext };
  elements: string[] = [];
  #saved: Partial<Pen>[] = [];
  #path = "";

  constructor(width: number, height: number) {
    super();
    this.canvas = { width, height, getContext: () => this };
  }

  save(): void {
    this.#saved.push(Object.fromEntries(PEN_KEYS.map((key) => [key, this[key]])));
  }

  restore(): void {
    Object.assign(this, this.#saved.pop());
  }

  resetTransform(): void {
    this.frame = { x: 0, y: 0, angle: 0 };
  }

  /** Chart.js sets only the pixel ratio this way, which is 1. */
  setTransform(): void {
    this.resetTransform();
  }

  translate(right: number, down: number): void {
    const [x, y] = this.#place(right, down);
    this.frame = { ...this.frame, x, y };
  }

  rotate(angle: number): void {
    this.frame = { ...this.frame, angle: this.frame.angle + angle };
  }

  setLineDash(dashes: number[]): void {
    this.dashes = [...dashes];
  }

  clip(): void {}

  /** Only ever of the whole picture. */
  clearRect(): void {
    this.elements = [];
  }

  beginPath(): void {
    this.#path = "";
  }

  closePath(): void {
    if (this.#path) this.#path += "Z";
  }

  moveTo(x: number, y: number): void {
    this.#extend("M", x, y);
  }

  lineTo(x: number, y: number): void {
    this.#extend(this.#path ? "L" : "M", x, y);
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.moveTo(x, y);
    this.lineTo(x + width, y);
    this.lineTo(x + width, y + height);
    this.lineTo(x, y + height);
    this.closePath();
  }

  /** Charts draw whole circles only. SVG needs two arcs for one. */
  arc(x: number, y: number, radius: number): void {
    this.moveTo(x + radius, y);
    for (const side of [-radius, radius]) {
      this.#extend(`A${short(radius)} ${short(radius)} 0 1 1 `, x + side, y);
    }
    this.closePath();
  }

  ellipse(x: number, y: number, radius: number): void {
    this.arc(x, y, radius);
  }

  fill(): void {
    if (this.#path) this.#write("path", { d: this.#path, fill: this.fillStyle });
  }

  stroke(): void {
    if (this.#path) this.#write("path", { d: this.#path, ...this.#outline() });
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    this.beginPath();
    this.rect(x, y, width, height);
    this.fill();
  }

  strokeRect(x: number, y: number, width: number, height: number): void {
    this.beginPath();
    this.rect(x, y, width, height);
    this.stroke();
  }

  measureText(text: string): { width: number } {
    return { width: textWidth(String(text)) * this.#fontSize() * (this.font.includes("bold") ? 1.05 : 1) };
  }

  fillText(text: string, x: number, y: number, mostWidth = Infinity): void {
    this.#writeText(String(text), x, y, mostWidth, { fill: this.fillStyle });
  }

  strokeText(text: string, x: number, y: number, mostWidth = Infinity): void {
    this.#writeText(String(text), x, y, mostWidth, this.#outline());
  }

  #place(right: number, down: number): [number, number] {
    const { x, y, angle } = this.frame;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return [x + right * cos - down * sin, y + right * sin + down * cos];
  }

  /** A canvas skips a point that is not finite, where SVG would drop the rest of the path. */
  #extend(command: string, x: number, y: number): void {
    if (Number.isFinite(x + y)) this.#path += command + this.#place(x, y).map(short).join(" ");
  }

  #fontSize(): number {
    return Number(/([\d.]+)px/.exec(this.font)![1]);
  }

  #outline(): Attributes {
    return {
      "fill": "none",
      "stroke": this.strokeStyle,
      "stroke-width": this.lineWidth,
      "stroke-linejoin": "round",
      "stroke-dasharray": this.dashes.length > 0 && this.dashes.join(" "),
    };
  }

  #writeText(text: string, right: number, down: number, mostWidth: number, paint: Attributes): void {
    const size = this.#fontSize() * Math.min(1, mostWidth / this.measureText(text).width || 1);
    const [x, y] = this.#place(right, down + size * (BASELINE_SHIFTS[this.textBaseline] ?? 0)).map(short);
    const degrees = short(this.frame.angle * 180 / Math.PI);
    this.#write("text", {
      x,
      y,
      "font-size": short(size),
      "font-weight": this.font.includes("bold") && "bold",
      "text-anchor": ANCHORS[this.textAlign],
      "transform": degrees !== 0 && `rotate(${degrees} ${x} ${y})`,
      ...paint,
    }, text);
  }

  #write(tag: string, attributes: Attributes, text = ""): void {
    const written = Object.entries({ ...attributes, opacity: this.globalAlpha < 1 && this.globalAlpha })
      .filter(([, value]) => value !== undefined && value !== false)
      .map(([name, value]) => ` ${name}="${escapeXml(String(value))}"`);
    this.elements.push(`<${tag}${written.join("")}${text ? `>${escapeXml(text)}</${tag}>` : "/>"}`);
  }
}
