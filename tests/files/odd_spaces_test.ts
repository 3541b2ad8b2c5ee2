import assert from "node:assert/strict";
import { quote } from "../../files/file_error.ts";
import { parseJson } from "../../files/json.ts";
import { parseYaml } from "../../files/yaml.ts";

const SPACES = {
  "\u00a0": "a no-break space (U+00A0)",
  "\u202f": "U+202F",
  "\u200b": "U+200B",
  "\u3000": "U+3000",
};

Deno.test("a no-break space or its kin, where YAML or JSON needs a space, is named with its line", () => {
  const lines = [
    "b:~2",
    "b~: 2",
    "b:~\n  c: 1",
    '"b":~2',
    "b: {c:~2}",
    "b: {c: 1,~d: 2}",
    "~~b: 2",
    "-~2",
    "~",
  ];
  for (const [space, name] of Object.entries(SPACES)) {
    const named = ({ message }: Error) => /^f: line 2[:,]/.test(message) && message.includes(name);
    for (const line of lines) {
      assert.throws(() => parseYaml(`a: 1\n${line.replaceAll("~", space)}\nz: 3\n`, "f"), named, line);
    }
    assert.throws(() => parseJson(`{\n"b":${space}2}`, "f"), named);
  }
});

Deno.test("inside a name, a quoted text, a block or a comment it is kept", () => {
  const text = "# a:~b\na: Hall~2\nb: 'x, c:~d'\nc: |\n  e:~f\nd: [1,~2]\n".replaceAll("~", "\u00a0");
  assert.deepEqual(parseYaml(text, "f"), {
    a: "Hall\u00a02",
    b: "x, c:\u00a0d",
    c: "e:\u00a0f\n",
    d: [1, "\u00a02"],
  });
  assert.equal(quote("a\u00a0"), '"a\\u00a0"');
});
