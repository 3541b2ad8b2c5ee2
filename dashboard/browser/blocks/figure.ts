/// <reference lib="dom" />
import type { Chart } from "chart.js";
import type { Address } from "../address.ts";
import { chartConfiguration, chartHeight } from "../charts/configuration.ts";
import { figurePng } from "../charts/png.ts";
import { chartLibrary, createChart } from "../charts/create_chart.ts";
import { figureSvg } from "../charts/svg.ts";
import { button, download, element } from "../dom.ts";
import type { Figure } from "../page_types.ts";
import { currentPalette } from "../theme.ts";
import type { Card } from "./block_list.ts";
import { heading } from "./text.ts";

function drawTools(figure: Figure, linear: boolean, address: Address): HTMLElement {
  const { id, title, fileName, csv } = figure;
  const switchScale = (): void => {
    const others = address.query.getAll("linear").filter((other) => other !== id);
    address.go({ linear: linear ? others : [...others, id] });
  };
  const tool = (name: string, purpose: string, onPress: () => void, pressed?: boolean): HTMLElement =>
    button(
      { "data-key": name, "aria-label": `${purpose}: ${title}`, "aria-pressed": pressed },
      onPress,
      name,
    );
  return element(
    "div",
    { class: "tools" },
    [figure.x, figure.y].some(({ scale }) => scale === "log") &&
      tool("Log", "Log axes", switchScale, !linear),
    tool("PNG", "Save PNG", async () => download(`${fileName}.png`, await figurePng(figure, linear))),
    tool(
      "SVG",
      "Save SVG",
      () =>
        download(
          `${fileName}.svg`,
          new Blob([figureSvg(chartLibrary(), figure, linear)], { type: "image/svg+xml" }),
        ),
    ),
    tool("CSV", "Save CSV", () => download(`${fileName}.csv`, new Blob([csv], { type: "text/csv" }))),
  );
}

export function figureCard(root: HTMLElement, address: Address): Card<Figure> {
  const canvas = element("canvas", { role: "img" });
  const frame = element("div", { class: "frame" }, canvas);
  const [top, empty] = [element("div"), element("p", { class: "empty" })];
  const caption = element("p", { class: "caption" });
  root.append(top, frame, empty, caption);
  let chart: Chart | undefined;

  return {
    draw(figure): void {
      const linear = address.query.has("linear", figure.id);
      const blank = figure.series.every(({ marks }) => marks.length === 0);
      top.replaceChildren(
        blank ? heading(figure.title) : heading(figure.title, drawTools(figure, linear, address)),
      );
      frame.hidden = caption.hidden = blank;
      empty.hidden = !blank;
      empty.textContent = figure.empty;
      caption.textContent = figure.caption;
      if (blank) return;
      canvas.ariaLabel = `${figure.title}. The CSV button gives its numbers.`;
      frame.style.height = `${chartHeight(figure)}px`;
      const onLink = address.hasPages ? address.go : undefined;
      const configuration = chartConfiguration(figure, { linear, palette: currentPalette(), onLink });
      if (!chart) {
        chart = createChart(canvas, configuration);
        return;
      }
      chart.data = configuration.data;
      chart.options = configuration.options!;
      chart.update();
    },
    dispose: () => chart?.destroy(),
  };
}
