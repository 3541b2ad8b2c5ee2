import assert from "node:assert/strict";
import { join } from "node:path";
import * as fc from "fast-check";
import { readDocument } from "../../files/document.ts";
import { parseJson } from "../../files/json.ts";
import { decodeText, MIB, parseDecimal, readText } from "../../files/text.ts";
import { refused, withFiles } from "../problems/samples.ts";

function read(name: string, content: string | Uint8Array) {
  return withFiles({ [name]: content }, (dir) => readDocument(join(dir, name)));
}

Deno.test("plain JSON reads as JSON.parse reads it", async () => {
  await fc.assert(
    fc.property(fc.json({ maxDepth: 5 }), (text) => assert.deepEqual(parseJson(text, "a"), JSON.parse(text))),
    { seed: 1 },
  );
  assert.deepEqual(Object.keys(parseJson('{"__proto__": {"a": 1}}', "a")), ["__proto__"]);
});

Deno.test("text in a legacy code page is refused with its line, and binary data as such", async () => {
  await refused(
    () => decodeText(Uint8Array.of(0x61, 0x0a, 0xe9, 0x62), "a.json"),
    /a\.json: line 2 is not UTF-8 text; save it as UTF-8/,
  );
  await refused(() => decodeText(Uint8Array.of(0x50, 0x4b, 3, 4, 0, 0), "a.json"), /not a text file/);
});

Deno.test("only finite decimal numbers are numbers", () => {
  assert.deepEqual([" 1.5 ", "+.5", "2.", "1E-3"].map(parseDecimal), [1.5, 0.5, 2, 0.001]);
  for (const text of ["", "0x10", "1,5", "1e999", "NaN", "1 2"]) assert.equal(parseDecimal(text), undefined);
});

Deno.test("malformed, ambiguous and deeply nested documents are refused with the line", async () => {
  const aliases = Array.from(
    { length: 12 },
    (_, at) => `k${at + 1}: &k${at + 1} [${Array(9).fill(`*k${at}`)}]`,
  );
  const cases: [string, string, RegExp][] = [
    ["a.json", '{"a": 1,\n "a": 2}', /a\.json: line 2, column 2: "a" is given twice/],
    ["a.json", '{"a": 1\n "b": 2}', /line 2, column 2: malformed JSON: comma expected/],
    ["a.json", '{"a": [1, 2', /malformed JSON: .* at the end of the file/],
    ["a.json", "{} {}", /end of file expected/],
    ["a.json", " \n", /the file is empty/],
    ["a.json", "[".repeat(1e5), /nested deeper than the limit of 64/],
    ["a.yaml", "seeds: 1\nseeds: 2", /a\.yaml: line 2: "seeds" is given twice/],
    ["a.yaml", "a: [1, 2\nb: 3", /line \d: malformed YAML/],
    ["a.yaml", "a: 1\n---\na: 2", /holds 2 YAML documents/],
    ["a.yaml", "[".repeat(1e5), /nested deeper than the limit of 64/],
    ["a.yaml", ["k0: &k0 [1]", ...aliases].join("\n"), /malformed YAML: .*alias/i],
  ];
  for (const [name, text, message] of cases) await refused(() => read(name, text), message);
});

Deno.test("a file that is missing, a folder or too large is refused", async () => {
  await withFiles({ big: new Uint8Array(MIB + 1) }, async (dir) => {
    await refused(() => readText(join(dir, "gone")), /gone: cannot read: no such file/);
    await refused(() => readText(dir), /cannot read: it is a folder/);
    await refused(() => readText(join(dir, "big"), MIB), /big: larger than the limit of 1 MiB/);
  });
});
