import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../support/cli.ts";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];

/** A page without its code blocks, where `#` starts a comment and not a heading. */
function prose(page: string) {
  return Deno.readTextFileSync(join(ROOT, page)).replace(/^ *```.*?^ *```/gms, "");
}

/** The anchors that GitHub gives a page's headings. A repeated one is numbered from 1. */
function anchors(page: string) {
  const slugs = [...prose(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-")
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

function relativeLinks(page: string) {
  return [...prose(page).replace(/`[^`]*`/g, "").matchAll(/\]\(([^)\s]+)/g)]
    .map(([, link]) => link)
    .filter((link) => !URL.canParse(link));
}

function resolves(page: string, link: string) {
  const [path, anchor] = link.split("#").map(decodeURIComponent);
  const target = path === "" ? page : join(dirname(page), path);
  return existsSync(join(ROOT, target)) && (anchor === undefined || anchors(target).includes(anchor));
}

Deno.test("every relative link and anchor in the README and the manual resolves", () => {
  const broken = PAGES.flatMap((page) =>
    relativeLinks(page).filter((link) => !resolves(page, link)).map((link) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
});
