/** Compiles the AssemblyScript kernels. With `--check`, fails if the committed files differ from the result. */
import asc from "assemblyscript/asc";
import { fileURLToPath } from "node:url";

const FLAGS = [
  "-O3",
  "--converge",
  "--noAssert",
  "--runtime=stub",
  "--enable=simd,threads",
  "--importMemory",
  "--noExportMemory",
  "--sharedMemory",
  "--initialMemory=1",
  "--maximumMemory=65536",
  "--use=abort=",
];

/** Each kernel's entry files, whose exports it has. */
const ENTRIES = { collision: ["collision.ts", "contacts.ts"], arena: ["arena.ts"] };

async function compile(name: string, entries: string[]): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const baseDir = fileURLToPath(new URL("./assembly", import.meta.url));
  const { error, stderr } = await asc.main([...entries, "--baseDir", baseDir, "-o", "out.wasm", ...FLAGS], {
    writeFile: (_path: string, contents: Uint8Array | string): void => {
      if (contents instanceof Uint8Array) binary = contents;
    },
  });
  if (error || !binary) throw new Error(`${name}.ts did not compile:\n${stderr}`);
  return binary;
}

for (const [name, entries] of Object.entries(ENTRIES)) {
  const binary = await compile(name, entries);
  const file = new URL(`./${name}.wasm`, import.meta.url);
  if (!Deno.args.includes("--check")) {
    await Deno.writeFile(file, binary);
  } else if ((await Deno.readFile(file)).toHex() !== binary.toHex()) {
    console.error(`${name}.wasm is not what its source builds; run "deno task wasm"`);
    Deno.exitCode = 1;
  }
}
