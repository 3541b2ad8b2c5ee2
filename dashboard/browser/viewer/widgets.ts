/// <reference lib="dom" />
import type { Problem } from "../../../planner/model/problem.ts";

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function button(text: string, onclick: () => void, name: string = text): HTMLButtonElement {
  return make("button", { type: "button", onclick, ariaLabel: name, title: name }, text);
}

/** A list whose `selectedIndex` is the choice. */
export function menu(name: string, options: string[], selected: number): HTMLSelectElement {
  const select = make("select", { ariaLabel: name });
  options.forEach((text, index) => select.add(new Option(text, text, false, index === selected)));
  return select;
}

export function checkbox(checked: boolean): HTMLInputElement {
  return make("input", { type: "checkbox", checked });
}

export function label(...children: (Node | string)[]): HTMLLabelElement {
  return make("label", {}, ...children);
}

/** Counted from 0, as in every message. */
export function robotNames({ robots }: Problem): string[] {
  return robots.map(({ name }, index) => name || `robot ${index}`);
}
