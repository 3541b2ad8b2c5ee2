import assert from "node:assert/strict";
import { svgCharts } from "../../dashboard/svg_charts.ts";
import { SaxesParser } from "../../libraries/saxes.ts";
import { family, type MemoryCampaign, race } from "../dashboard/memory_campaign.ts";

/** It throws at anything that is not well-formed XML. */
function elementsOf(source: string) {
  const elements: { tag: string; text: string; attributes: Record<string, string> }[] = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => elements.push({ tag: name, text: "", attributes }));
  parser.on("text", (text) => elements.length > 0 && (elements.at(-1)!.text += text.replaceAll("\n", "")));
  parser.write(source).close();
  return elements;
}

async function charts(view: MemoryCampaign) {
  return new Map((await svgCharts(view)).map(({ fileName, text }) => {
    const source = [...text].join("");
    assert.doesNotMatch(source, /NaN|undefined|Infinity/, fileName);
    return [fileName, elementsOf(source)];
  }));
}

Deno.test("a scaling chart is text and paths, with each point where its axes put it", async () => {
  const elements = (await charts(family())).get("discs-flowtime-by-count.svg")!;
  assert.deepEqual([...new Set(elements.map(({ tag }) => tag))].sort(), [
    "desc",
    "path",
    "rect",
    "svg",
    "text",
    "title",
  ]);
  const tick = (text: string, anchor: string, name: string) =>
    Number(
      elements.find((e) => e.text === text && e.attributes["text-anchor"] === anchor)!.attributes[name],
    );
  const line = elements.find((e) =>
    e.attributes.stroke === "#8f9a1b" && e.attributes["stroke-width"] === "2" &&
    /^M[^AMZ]*L[^AMZ]*L[^AMZ]*$/.test(e.attributes.d)
  )!;
  const [x, y] = line.attributes.d.split("L").at(-2)!.split(" ").map(Number);
  // Lines are nudged sideways, and a label's baseline is a little below its tick.
  assert.ok(
    Math.abs(x - tick("20", "middle", "x")) < 8 && Math.abs(y + 4 - tick("20", "end", "y")) < 2,
    `${x} ${y}`,
  );
  assert.ok(elements.some((e) => e.text === "auto (hara-c)"));
});

Deno.test("any name stays text in a chart, and gives a file's name of its own", async () => {
  const names = ["</text><script>\x01&\ud800", "../a", "../A", "中".repeat(300)];
  const { view } = race(names[0]);
  for (const name of names.slice(1)) view.addRuns(view.addCell(name, { algorithm: "rrt-c" }), [1, 2]);
  const files = await charts(view);
  assert.equal(new Set([...files.keys()].map((name) => name.toLowerCase())).size, 1 + 8 + 3 * 7);
  for (const [name, elements] of files) {
    assert.ok(/^[\p{L}\d][\p{L}\d-]*\.svg$/u.test(name) && new TextEncoder().encode(name).length < 230, name);
    assert.ok(elements.every(({ tag }) => tag !== "script"));
  }
  assert.ok(files.get("test-standings.svg")!.some((e) => e.text.startsWith("</text><script> &")));
});
