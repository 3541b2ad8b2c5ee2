import { Process } from "../support.ts";
import * as program from "./program.ts";
import { here } from "./support.ts";

Deno.test("release 1.1: programs that use every new export type-check", async () => {
  await new Process(["check", "program.ts", "campaign_program.ts", "module_planner.ts"], here(".")).exits(0);
});

for (const [name, part] of Object.entries(program)) {
  Deno.test(
    `release 1.1: the program ${name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}`,
    part,
  );
}
