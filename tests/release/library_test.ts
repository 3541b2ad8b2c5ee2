import { fileURLToPath } from "node:url";
import * as program from "./program.ts";
import { Process } from "./support.ts";

Deno.test("release: a program that uses every export type-checks", async () => {
  await new Process(["check", "program.ts"], fileURLToPath(new URL(".", import.meta.url))).exits(0);
});

for (const [name, part] of Object.entries(program)) {
  Deno.test(`release: the program ${name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}`, part);
}
