/// <reference lib="dom" />
import { type Address, anchor } from "../address.ts";
import { button, element, swatch } from "../dom.ts";
import type { Column, Entry, Table } from "../page_types.ts";
import { sortRows } from "../sort_rows.ts";
import { heading } from "./text.ts";

function drawEntry(entry: Entry, column: Column, address: Address): HTMLElement {
  const { text, detail, rank, warning, look, link } = entry;
  return element(
    "td",
    {
      class: column.text ? "text" : undefined,
      "data-column": column.key,
      "data-title": column.alone ?? column.title,
    },
    look && swatch(look),
    anchor(address, link, element("span", { class: rank, title: rank }, text)),
    warning !== undefined &&
      element("span", { class: "warning", role: "img", title: warning, "aria-label": warning }, "!"),
    detail !== undefined && element("small", {}, detail),
  );
}

/** A press sorts up, the next down, and the third returns to the table's own order. */
function drawHeader({ key, title, alone, help, text, look }: Column, address: Address): HTMLElement {
  const sort = address.query.get("sort");
  const order = sort === key ? "ascending" : sort === `-${key}` ? "descending" : undefined;
  const next = order === undefined ? key : order === "ascending" ? `-${key}` : null;
  return element(
    "th",
    { scope: "col", class: text ? "text" : undefined, "aria-sort": order },
    button(
      { title: help, "data-key": `sort ${key}` },
      () => address.go({ sort: next, from: null }),
      look && swatch(look),
      element("span", { "data-alone": alone }, element("span", {}, title)),
    ),
  );
}

function drawGroups(columns: Column[]): HTMLElement | false {
  const cells: HTMLTableCellElement[] = [];
  columns.forEach(({ group }, index) => {
    if (index > 0 && columns[index - 1].group === group) cells.at(-1)!.colSpan++;
    else cells.push(group ? element("th", { scope: "colgroup" }, group) : element("td"));
  });
  return columns.some(({ group }) => group) && element("tr", { class: "groups" }, ...cells);
}

function drawGrid({ columns, sections, paging }: Table, address: Address): HTMLElement {
  const bodies = sections.map(({ title, rows }) =>
    element(
      "tbody",
      {},
      title !== undefined &&
        element("tr", {}, element("th", { scope: "rowgroup", colspan: columns.length }, title)),
      ...(paging ? rows : sortRows(rows, columns, address.query.get("sort"))).map((row) =>
        element("tr", {}, ...row.map((entry, index) => drawEntry(entry, columns[index], address)))
      ),
    )
  );
  const headers = element("tr", {}, ...columns.map((column) => drawHeader(column, address)));
  return element("table", {}, element("thead", {}, drawGroups(columns), headers), ...bodies);
}

export function drawTable(root: HTMLElement, table: Table, address: Address): void {
  const { title, caption, paging } = table;
  if (table.sections.every(({ rows }) => rows.length === 0)) {
    return root.replaceChildren(heading(title), element("p", { class: "empty" }, table.empty));
  }
  const scrolled = root.querySelector(".scroller")?.scrollLeft ?? 0;
  const scroller = element("div", { class: "scroller" }, drawGrid(table, address));
  const pager = paging && element(
    "div",
    { class: "pager" },
    paging.previous && button({ "data-key": "previous" }, () => address.go(paging.previous!), "Previous"),
    element("span", {}, paging.text),
    paging.next && button({ "data-key": "next" }, () => address.go(paging.next!), "Next"),
  );
  root.replaceChildren(pager ? heading(title, pager) : heading(title), scroller);
  if (caption) root.append(element("p", { class: "caption" }, caption));
  if (scrolled > 0) scroller.scrollLeft = scrolled;
}
