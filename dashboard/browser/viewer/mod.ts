/// <reference lib="dom" />
import { handleKey, KEYS_HELP, ZOOM_STEP } from "./keyboard.ts";
import { scenePalette, watchPalette } from "./palette.ts";
import { Playback } from "./playback.ts";
import { createScore } from "./score.ts";
import { prepareShow } from "./show.ts";
import type { Tab } from "./tabs.ts";
import type { MovieData, View, ViewerData } from "./view.ts";
import { button } from "./widgets.ts";
import { element } from "../dom.ts";

export type { ViewerData };

/** Shows a problem at the end of `parent`, plays its path, and offers views of its search trees. Or plays a movie. */
export function mountViewer(parent: HTMLElement, data: ViewerData | MovieData): { dispose(): void } {
  const life = new AbortController();
  let palette = scenePalette();
  let shown: { tab: Tab; view: View } | undefined;
  let frameRequest: number | undefined;
  const opened = new Map<Tab, Promise<View>>();
  const { name, timeline, step, tabs, finding, notes } = prepareShow(data, {
    palette: () => palette,
    redraw,
  });
  const playback = timeline.times.length > 1 ? new Playback(timeline, step, redraw) : undefined;
  const score = createScore(timeline), fault = finding?.fault;
  const seekFault = fault && playback && (() => playback.seek(timeline.timeOf(fault)));

  const tabButtons = tabs.map((tab) => button(tab.name, () => open(tab)));
  const tools = [
    button("−", () => shown?.view.camera.zoom(1 / ZOOM_STEP), "Zoom out"),
    button("+", () => shown?.view.camera.zoom(ZOOM_STEP), "Zoom in"),
    button("Fit", () => shown?.view.camera.reset(), "Fit the picture"),
    button("PNG", savePicture, "Save as PNG"),
  ];
  const stage = element("div", { class: "viewer-stage" });
  const controls = element("div", { class: "viewer-controls" });
  controls.addEventListener("input", restyle);
  const stylesheet = element("link", { rel: "stylesheet", href: import.meta.resolve("./viewer.css") });
  const root = element(
    "div",
    { class: "viewer", hidden: true },
    stylesheet,
    finding && element(
      "p",
      { class: "viewer-finding", role: "status" },
      element("span", {}, finding.text),
      seekFault && button("Show", seekFault, "Go to the fault"),
    ),
    element(
      "div",
      { class: "viewer-bar" },
      element("div", { class: "viewer-tabs" }, ...tabs.length > 1 ? tabButtons : []),
      score?.element,
      element("div", { class: "viewer-tools" }, ...tools),
    ),
    stage,
    playback?.element ?? "",
    controls,
    ...notes.map((note) => element("p", { class: "viewer-note" }, note)),
  );

  /** Frames are drawn on demand, so a paused viewer costs nothing. */
  function redraw(): void {
    if (life.signal.aborted) return;
    frameRequest ??= requestAnimationFrame((now) => {
      frameRequest = undefined;
      playback?.advance(now);
      score?.show(playback?.time ?? 0);
      draw();
      if (playback?.playing) redraw();
    });
  }

  function draw(): void {
    if (shown?.view.canvas.clientWidth) shown.view.draw(timeline.posesAt(playback?.time ?? 0));
  }

  function restyle(): void {
    palette = scenePalette();
    shown?.view.restyle();
    redraw();
  }

  async function open(tab: Tab): Promise<void> {
    const pressed = tabButtons[tabs.indexOf(tab)];
    for (const each of tabButtons) each.ariaPressed = String(each === pressed);
    if (!opened.has(tab)) opened.set(tab, Promise.try(tab.create));
    try {
      const view = await opened.get(tab)!;
      if (life.signal.aborted || pressed.ariaPressed !== "true") return;
      Object.assign(view.canvas, {
        tabIndex: 0,
        role: "application",
        "aria-label": `${tab.description}. ${KEYS_HELP}`,
      });
      stage.replaceChildren(view.canvas);
      controls.replaceChildren(...view.controls);
      shown = { tab, view };
      restyle();
    } catch (error) {
      opened.delete(tab);
      shown = undefined;
      controls.replaceChildren();
      stage.replaceChildren(element("p", { role: "alert" }, `This view could not be opened. ${error}`));
    }
  }

  function savePicture(): void {
    if (!shown) return;
    // WebGL keeps a picture only until it is on the screen.
    draw();
    const download = `${name}-${shown.tab.name.toLowerCase()}.png`;
    element("a", { href: shown.view.canvas.toDataURL(), download }).click();
  }

  stylesheet.onload = stylesheet.onerror = async () => {
    stylesheet.onload = stylesheet.onerror = null;
    if (life.signal.aborted) return;
    root.hidden = false;
    await open(tabs[0]);
    if (seekFault) seekFault();
    else if (!matchMedia("(prefers-reduced-motion: reduce)").matches) playback?.toggle();
  };
  const sizeObserver = new ResizeObserver(redraw);
  sizeObserver.observe(stage);
  watchPalette(restyle, life.signal);
  root.addEventListener("keydown", (event) => handleKey(event, playback, shown?.view.camera));
  parent.append(root);

  return {
    dispose(): void {
      life.abort();
      sizeObserver.disconnect();
      if (frameRequest !== undefined) cancelAnimationFrame(frameRequest);
      for (const view of opened.values()) view.then((ready) => ready.dispose?.(), () => {});
      opened.clear();
      root.remove();
    },
  };
}
