/// <reference lib="dom" />
import { button, element } from "../dom.ts";
import type { Motion } from "../page_types.ts";
import type { ViewerData } from "../viewer/view.ts";
import type { Card } from "./block_list.ts";
import { heading } from "./text.ts";

/** The viewer on a stored path, and on the trees of the same run grown again. */
export function motionCard(root: HTMLElement): Card<Motion> {
  const leaving = new AbortController();
  const stage = element("div");
  const message = element("p", { class: "caption", role: "status" });
  let viewer: { dispose(): void } | undefined;
  let scene: ViewerData;

  async function request<Answer>(url: string, method: string): Promise<Answer> {
    const response = await fetch(url, { method, signal: leaving.signal });
    if (!response.ok) throw new Error(await response.text());
    return await response.json();
  }

  /** Shows `waiting` while `load` runs, then its scene and what it has to say, or why it failed. */
  async function show(waiting: string, load: () => Promise<string>): Promise<boolean> {
    message.textContent = waiting;
    try {
      const [{ mountViewer }, outcome] = await Promise.all([import("../viewer/mod.ts"), load()]);
      if (leaving.signal.aborted) return false;
      viewer?.dispose();
      viewer = mountViewer(stage, scene);
      message.textContent = outcome;
      return true;
    } catch (error) {
      message.textContent = `That failed: ${(error as Error).message}`;
      return false;
    }
  }

  return {
    async draw({ title, run, solved, canRepeat }): Promise<void> {
      const grow = button({ "data-key": "trees" }, async () => {
        grow.disabled = true;
        grow.disabled = await show("Running it again to grow its trees…", async () => {
          const grown = await request<Pick<ViewerData, "trees"> & { note: string }>(
            `api/trees?${run}`,
            "POST",
          );
          scene = { ...scene, trees: grown.trees };
          return grown.note;
        });
      }, "Show trees");
      grow.hidden = true;
      root.replaceChildren(heading(title, grow), stage, message);
      const loaded = await show("Loading…", async () => {
        scene = await request<ViewerData>(`api/motion?${run}`, "GET");
        return solved && !scene.path ? "This run's path is not stored here." : "";
      });
      grow.hidden = !(loaded && canRepeat);
    },
    dispose(): void {
      leaving.abort();
      viewer?.dispose();
    },
  };
}
