import type { Figure, Screen, Table } from "../../dashboard/browser/page_types.ts";
import { buildScreen } from "../../dashboard/pages/mod.ts";
import type { MemoryCampaign } from "./memory_campaign.ts";

export const open = (view: MemoryCampaign, query: string) => buildScreen(view, new URLSearchParams(query));
export const figure = ({ blocks }: Screen, id: string) => blocks.find((block) => block.id === id) as Figure;
export const notices = ({ blocks }: Screen) =>
  blocks.flatMap((b) => b.kind === "notice" ? b.lines : []).join("\n");
export const labels = (screen: Screen, id: string) => figure(screen, id).series.map(({ label }) => label);

export function rows({ blocks }: Screen, id: string) {
  const { columns, sections } = blocks.find((block) => block.id === id) as Table;
  return sections.flatMap((section) => section.rows)
    .map((row) => Object.fromEntries(row.map((entry, index) => [columns[index].key, entry])));
}
