/// <reference lib="dom" />
import type { Problem } from "../../../planner/model/problem.ts";
import { button as plainButton, element } from "../dom.ts";

export function button(text: string, onclick: () => void, name: string = text): HTMLButtonElement {
  return plainButton({ "aria-label": name, title: name }, onclick, text);
}

/** A list whose `selectedIndex` is the choice. */
export function menu(name: string, options: string[], selected: number): HTMLSelectElement {
  const select = element("select", { "aria-label": name });
  options.forEach((text, index) => select.add(new Option(text, text, false, index === selected)));
  return select;
}

export function checkbox(checked: boolean): HTMLInputElement {
  return Object.assign(element("input", { type: "checkbox" }), { checked });
}

export function label(...children: (Node | string)[]): HTMLLabelElement {
  return element("label", {}, ...children);
}

/** Counted from 0, as in every message. */
export function robotNames({ robots }: Problem): string[] {
  return robots.map(({ name }, index) => name || `robot ${index}`);
}
