// `deno task bench [NAME [ARGS]]` runs the default export of bench/NAME.ts, which prints a Markdown table.
import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { InputError } from "../planner/model/input_error.ts";

type Benchmark = (args: string[]) => Promise<void>;

const DEFAULT_BENCHMARKS = ["planner", "ompl"];

/** Files without a default export hold what the benchmarks share. */
function benchmarkNames(): string[] {
  return [...Deno.readDirSync(new URL(".", import.meta.url))]
    .filter(({ name }) => name.endsWith(".ts"))
    .filter(({ name }) => /^export default /m.test(Deno.readTextFileSync(new URL(name, import.meta.url))))
    .map(({ name }) => name.slice(0, -".ts".length))
    .sort();
}

/** The load is there so that a figure taken on a busy machine shows it. */
function describeHardware(): string {
  const memory = Math.round(totalmem() / 2 ** 30);
  return `${cpus()[0]?.model ?? "Unknown CPU"}, ${availableParallelism()} cores, ${memory} GiB, ` +
    `${Deno.build.target}, Deno ${Deno.version.deno}, load ${loadavg()[0].toFixed(2)}`;
}

async function run([wanted, ...args]: string[]): Promise<void> {
  const known = benchmarkNames();
  const names = wanted === undefined ? DEFAULT_BENCHMARKS : [wanted];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`no benchmark "${unknown}"; there are: ${known.join(", ")}`);
  }
  console.log(describeHardware());
  for (const name of names) {
    console.log(`\n## ${name}\n`);
    const benchmark: Benchmark = (await import(`./${name}.ts`)).default;
    await benchmark(args);
  }
}

try {
  await run(Deno.args);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`bench: ${error.message}`);
  Deno.exit(2);
}
