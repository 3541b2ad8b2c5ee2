/// <reference lib="dom" />
import { type Address, follow } from "./address.ts";
import { BlockList } from "./blocks/block_list.ts";
import { themeButton } from "./theme.ts";

const address: Address = {
  query: new URLSearchParams(),
  hasPages: false,
  go(link): void {
    address.query = follow(address.query, link);
    refresh();
  },
};
const lists: BlockList[] = [];

function refresh(): void {
  for (const list of lists) list.refresh();
}

document.querySelector("header .bar")!.append(themeButton(refresh));
for (const root of document.querySelectorAll<HTMLElement>("[data-blocks]")) {
  const list = new BlockList(root, address);
  list.show(JSON.parse(root.dataset.blocks!));
  lists.push(list);
  // The first chapter can be read while the others are drawn.
  await new Promise((resolve) => setTimeout(resolve));
}
