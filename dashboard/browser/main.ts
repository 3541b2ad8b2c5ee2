/// <reference lib="dom" />
import { type Address, anchor, follow } from "./address.ts";
import { BlockList } from "./blocks/block_list.ts";
import { element, keepingFocus } from "./dom.ts";
import { Feed } from "./feed.ts";
import { drawFilter } from "./filters.ts";
import type { Choice, Screen, Status } from "./page_types.ts";
import { themeButton } from "./theme.ts";

const STATE_NAMES = { running: "Running", finished: "Finished", stored: "Not running" };

const part = (id: string): HTMLElement => document.getElementById(id)!;
const shown = new Map<string, string>();
let lastStatus: Status | undefined;
let movedPage = false;

const address: Address = {
  query: new URLSearchParams(location.search),
  hasPages: true,
  go(link): void {
    history.pushState(null, "", `?${follow(address.query, link)}`);
    movedPage = "page" in link;
    visit();
  },
};
const blocks = new BlockList(part("blocks"), address);
const feed = new Feed({ onScreen: showScreen, onStatus: showStatus, onLost: showLost });

function visit(): void {
  address.query = new URLSearchParams(location.search);
  part("main").ariaBusy = "true";
  // Sorting and axes need no server, so they still work once it has gone.
  blocks.refresh();
  feed.watch(address.query.toString());
}

/** Redraws a part only when its content has changed, so an open menu stays open while results arrive. */
function showPart<Item>(id: string, items: Item[], draw: (item: Item) => Node): void {
  const content = JSON.stringify(items);
  if (shown.get(id) === content) return;
  shown.set(id, content);
  keepingFocus(part(id), () => part(id).replaceChildren(...items.map(draw)));
}

function drawLink({ label, link, chosen }: Choice): HTMLElement {
  const made = anchor(address, link, label);
  if (chosen) made.ariaCurrent = "page";
  return made;
}

function showScreen(screen: Screen): void {
  document.title = `${screen.title} · ${lastStatus?.campaign} · Harrier`;
  showPart("title", [screen.title], (title) => new Text(title));
  showPart("tabs", screen.tabs, drawLink);
  showPart("trail", screen.trail ?? [], drawLink);
  showPart("filters", screen.filters, (filter) => drawFilter(filter, address));
  blocks.show(screen.blocks);
  part("main").ariaBusy = "false";
  if (!movedPage) return;
  movedPage = false;
  scrollTo(0, 0);
  if (document.activeElement === document.body) part("main").focus({ preventScroll: true });
}

function showStatus(status: Status): void {
  lastStatus = status;
  showPart("campaign", [status.campaign], (name) => new Text(name));
  const counts = `${status.done.toLocaleString("en")} / ${status.total.toLocaleString("en")}`;
  part("state").dataset.state = status.state;
  part("state").textContent = STATE_NAMES[status.state] + (status.total > 0 ? ` · ${counts}` : "");
  showPart("connection", [], () => new Text());
}

function showLost(): void {
  const ended = lastStatus?.state === "finished";
  part("state").dataset.state = "lost";
  part("state").textContent = "Disconnected";
  part("main").ariaBusy = "false";
  const message = ended
    ? "The campaign has finished and its server has stopped. To browse it again, run the dashboard command on its folder."
    : "The server does not answer. This is the last that it sent; the page carries on when it is back.";
  showPart("connection", [message], (text) => element("p", {}, text));
}

part("state").after(themeButton(() => blocks.refresh()));
addEventListener("popstate", visit);
visit();
