/// <reference lib="dom" />
import { element } from "./dom.ts";
import type { Link } from "./page_types.ts";

/** Where the reader's choices are kept: the URL in the dashboard, memory in a report. */
export interface Address {
  query: URLSearchParams;
  /** False in a report, which has no other pages. */
  hasPages: boolean;
  go(link: Link): void;
}

export function follow(query: URLSearchParams, link: Link): URLSearchParams {
  const next = new URLSearchParams(query);
  for (const [name, values] of Object.entries(link)) {
    next.delete(name);
    for (const value of [values ?? []].flat()) next.append(name, value);
  }
  return next;
}

/** A real link, so it can be copied or opened in a new tab, that changes the page without a reload. */
export function anchor(
  address: Address,
  link: Link | undefined,
  ...children: (Node | string)[]
): HTMLElement {
  if (!link || !address.hasPages) return element("span", {}, ...children);
  const href = (): string => `?${follow(address.query, link)}`;
  const made = element("a", { href: href(), "data-key": JSON.stringify(link) }, ...children);
  // Filters may have changed since the link was drawn.
  for (const type of ["pointerenter", "focus"]) made.addEventListener(type, () => made.href = href());
  made.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    address.go(link);
  });
  return made;
}
