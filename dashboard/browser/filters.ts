/// <reference lib="dom" />
import type { Address } from "./address.ts";
import { button, element, swatch } from "./dom.ts";
import type { Filter } from "./page_types.ts";

function menu({ label, choices }: Filter, address: Address): HTMLElement {
  const options = choices.map((choice) => new Option(choice.label, undefined, choice.chosen, choice.chosen));
  const select = element("select", { "data-key": label, "aria-label": label }, ...options);
  select.addEventListener("change", () => address.go(choices[select.selectedIndex].link));
  return element("label", { class: "filter" }, element("span", {}, label), select);
}

function toggles({ label, choices }: Filter, address: Address): HTMLElement {
  const chips = choices.map((choice) =>
    button(
      { class: "chip", "aria-pressed": choice.chosen, "data-key": `${label} ${choice.label}` },
      () => address.go(choice.link),
      choice.look && swatch(choice.look),
      choice.label,
    )
  );
  return element(
    "div",
    { class: "filter", role: "group", "aria-label": label },
    element("span", {}, label),
    element("div", { class: "chips" }, ...chips),
  );
}

export function drawFilter(filter: Filter, address: Address): HTMLElement {
  return filter.control === "menu" ? menu(filter, address) : toggles(filter, address);
}
