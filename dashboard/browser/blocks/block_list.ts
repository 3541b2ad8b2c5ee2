/// <reference lib="dom" />
import type { Address } from "../address.ts";
import { element, keepingFocus } from "../dom.ts";
import type { Block } from "../page_types.ts";
import { figureCard } from "./figure.ts";
import { motionCard } from "./motion.ts";
import { drawTable } from "./table.ts";
import { drawCommand, drawFacts, drawNotice } from "./text.ts";

/** Draws one block into its section, again whenever the block changes. */
export interface Card<Kind extends Block> {
  draw(block: Kind): void;
  dispose?(): void;
}

function createCard(root: HTMLElement, kind: Block["kind"], address: Address): Card<Block> {
  const cards: { [Kind in Block["kind"]]: () => Card<Extract<Block, { kind: Kind }>> } = {
    figure: () => figureCard(root, address),
    motion: () => motionCard(root),
    table: () => ({ draw: (table) => drawTable(root, table, address) }),
    facts: () => ({ draw: (facts) => drawFacts(root, facts) }),
    notice: () => ({ draw: (notice) => drawNotice(root, notice) }),
    command: () => ({ draw: (command) => drawCommand(root, command) }),
  };
  return cards[kind]() as Card<Block>;
}

/** A page's blocks. An update touches only those that changed, so charts, focus and playback carry on. */
export class BlockList {
  readonly #root: HTMLElement;
  readonly #address: Address;
  readonly #shown = new Map<string, { section: HTMLElement; card: Card<Block>; content?: string }>();
  #blocks: Block[] = [];

  constructor(root: HTMLElement, address: Address) {
    this.#root = root;
    this.#address = address;
  }

  show(blocks: Block[]): void {
    this.#blocks = blocks;
    for (const [id, { section, card }] of this.#shown) {
      if (blocks.some((block) => block.id === id && section.classList.contains(block.kind))) continue;
      card.dispose?.();
      section.remove();
      this.#shown.delete(id);
    }
    // All are placed before any is drawn, so that each chart is laid out once, at its final width.
    blocks.forEach((block, index) => this.#place(block, index));
    for (const block of blocks) {
      const shown = this.#shown.get(block.id)!;
      const content = JSON.stringify([block, this.#choicesFor(block)]);
      if (content !== shown.content) keepingFocus(shown.section, () => shown.card.draw(block));
      shown.content = content;
    }
  }

  /** Applies a new theme, sort order or axis scale. */
  refresh(): void {
    this.show(this.#blocks);
  }

  #place(block: Block, index: number): void {
    if (!this.#shown.has(block.id)) {
      const section = element("section", { class: block.kind, "data-block": block.id });
      this.#shown.set(block.id, { section, card: createCard(section, block.kind, this.#address) });
    }
    const { section } = this.#shown.get(block.id)!;
    section.classList.toggle("wide", block.kind !== "figure" || block.wide === true);
    const occupant = this.#root.children[index] ?? null;
    if (occupant !== section) this.#root.insertBefore(section, occupant);
  }

  #choicesFor({ kind, id }: Block): unknown {
    const { query } = this.#address;
    if (kind === "table") return query.get("sort");
    return kind === "figure" && [document.documentElement.dataset.theme, query.has("linear", id)];
  }
}
