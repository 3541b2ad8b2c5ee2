// `deno task bench outside [TASKS] [OTHER_CHECKOUT]`: what a task costs in a real sweep on one thread, with
// planners that take next to no time. Given another checkout, it also times that one's built-in planner.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ascending, quantile } from "../experiments/statistics/estimates.ts";
import { InputError } from "../planner/model/input_error.ts";
import { inTempDir } from "./coordinator/sweep_process.ts";
import { tableHeader, tableRow } from "./markdown.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const ROUNDS = 3;

const FILES = {
  "open.json": JSON.stringify({
    format: 1,
    space: "r2",
    bounds: { min: [0, 0], max: [10, 10] },
    robots: [2, 8].map((y) => ({ shape: { disc: 0.5 }, start: [1, y], goal: [9, y] })),
    obstacles: [],
  }),
  "straight.ts": "export default ({ start, goal }) => ({ path: [start, goal] });\n",
  "straight.py": `import json, sys
for line in sys.stdin:
    robots = json.load(open(json.loads(line)["problem"]))["robots"]
    print(json.dumps({"path": [[robot[end] for robot in robots] for end in ("start", "goal")]}), flush=True)
`,
};

/** The seconds of a whole sweep, from the command to its exit. */
function timeSweep(root: string, campaign: object, seeds: number): Promise<number> {
  return inTempDir(async (dir) => {
    const files = { ...FILES, "c.json": JSON.stringify({ models: "open.json", seeds, ...campaign }) };
    for (const [name, text] of Object.entries(files)) await Deno.writeTextFile(join(dir, name), text);
    const args = [
      "task",
      "sweep",
      join(dir, "c.json"),
      `--dir=${join(dir, "run")}`,
      "--workers=1",
      "--port=0",
    ];
    const start = performance.now();
    const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: root }).output();
    const [table, complaint] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
    if (!success || !table.replaceAll(",", "").includes(`${seeds}/${seeds}`)) {
      throw new Error(`the sweep did not solve every task:\n${table}${complaint}`);
    }
    return (performance.now() - start) / 1000;
  });
}

export default async function ([count = "5000", other]: string[]): Promise<void> {
  if (!/^[1-9]\d+$/.test(count)) throw new InputError(`expected 10 tasks or more, got ${count}`);
  const tasks = Number(count), builtIn = { algorithms: "rrt-c" };
  const own = (planner: object): object => ({ planners: { own: planner }, algorithms: "own" });
  const rows: [name: string, root: string, campaign: object][] = [
    ["a Python command", ROOT, own({ command: ["python3", "straight.py"] })],
    ["a module", ROOT, own({ module: "straight.ts" })],
    ["rrt-c", ROOT, builtIn],
  ];
  if (other) rows.push(["rrt-c, in the other checkout", other, builtIn]);
  const costs = rows.map((): number[] => []);
  // Taking turns spreads any change in the machine's speed over all rows. A sweep of one task is the start-up.
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, [, root, campaign]] of rows.entries()) {
      const startUp = await timeSweep(root, campaign, 1);
      costs[index].push(1000 * (await timeSweep(root, campaign, tasks + 1) - startUp) / tasks);
    }
  }
  console.log(`${tasks} tasks, run, checked and stored; the median of ${ROUNDS} sweeps.\n`);
  console.log(tableHeader(["planner"], ["ms a task"]));
  rows.forEach(([name], index) =>
    console.log(tableRow([name, quantile(ascending(costs[index]), 0.5).toFixed(2)]))
  );
}
