/// <reference lib="dom" />
import { button, element } from "../dom.ts";
import type { CommandLine, Facts, Notice } from "../page_types.ts";

export function heading(title: string, ...tools: HTMLElement[]): HTMLElement {
  return element("div", { class: "heading" }, element("h2", {}, title), ...tools);
}

export function drawFacts(root: HTMLElement, { title, progress, facts }: Facts): void {
  const items = facts.map(({ label, value, detail }) =>
    element(
      "div",
      {},
      element("dt", {}, label),
      element("dd", {}, value, detail !== undefined && element("small", {}, detail)),
    )
  );
  root.replaceChildren(element("dl", {}, ...items));
  if (title) root.prepend(heading(title));
  if (progress !== undefined) {
    root.append(element("progress", { value: progress, "aria-label": "Tasks done" }));
  }
}

export function drawNotice(root: HTMLElement, { tone, lines, output }: Notice): void {
  root.dataset.tone = tone;
  root.replaceChildren(...lines.map((line) => element("p", {}, line)));
  if (output) root.append(element("pre", {}, output));
}

export function drawCommand(root: HTMLElement, { title, command, caption }: CommandLine): void {
  // Lines break between flags, never at a flag's hyphens.
  const parts = command.split(/(?<= )(--[a-z-]+ \S{1,24})(?= |$)/);
  const code = element(
    "code",
    {},
    ...parts.map((part, index) => index % 2 ? element("span", { class: "flag" }, part) : part),
  );
  const copy = button({ "data-key": "copy" }, async () => {
    getSelection()?.selectAllChildren(code);
    // Plain HTTP from another host has no clipboard; the selection is then ready to be copied.
    const copied = await navigator.clipboard?.writeText(command).then(() => true, () => false);
    copy.textContent = copied ? "Copied" : "Selected";
  }, "Copy");
  root.replaceChildren(
    heading(title, copy),
    element("pre", {}, code),
    element("p", { class: "caption" }, caption),
  );
}
