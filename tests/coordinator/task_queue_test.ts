import assert from "node:assert/strict";
import * as fc from "fast-check";
import { RunTable } from "../../coordinator/store/run_table.ts";
import { taskKey } from "../../coordinator/store/task.ts";
import { TaskQueue } from "../../coordinator/dispatch/task_queue.ts";
import { blockOf, cellOf, runOf } from "./support.ts";

const CELLS = Array.from({ length: 12 }, (_, i) => cellOf(i + 1));

function drain(queue) {
  const tasks = [];
  for (let task; (task = queue.take());) tasks.push(task);
  return tasks;
}

Deno.test("overlapping blocks give each task with no result once, seed by seed (seed 1)", async () => {
  const cell = fc.constantFrom(...CELLS.slice(0, 4));
  const seed = fc.integer({ min: 0, max: 15 });
  const blocks = fc.array(fc.tuple(cell, seed, seed).map((parts) => blockOf(...parts)));
  await fc.assert(
    fc.property(blocks, fc.array(fc.tuple(cell, seed)), (blocks, done) => {
      const table = new RunTable();
      for (const [cell, seed] of done) table.add(runOf(cell, seed));
      const queue = new TaskQueue(table);
      queue.setBlocks(blocks);
      const all = new Set(
        blocks.flatMap(({ cell, firstSeed, seeds }) =>
          Array.from({ length: seeds }, (_, i) => taskKey({ cellId: cell.id, seed: firstSeed + i }))
        ),
      );
      const open = all.difference(new Set(done.map(([cell, seed]) => taskKey({ cellId: cell.id, seed }))));
      const tasks = drain(queue);
      assert.deepEqual(tasks.map(taskKey).sort(), [...open].sort());
      assert.deepEqual(tasks, tasks.toSorted((a, b) => a.seed - b.seed));
      assert.deepEqual([queue.total, queue.missing], [all.size, open.size]);
    }),
    { seed: 1 },
  );
});

Deno.test("cells come in a different order at each seed", () => {
  const queue = new TaskQueue(new RunTable());
  queue.setBlocks(CELLS.map((cell) => blockOf(cell, 5)));
  const waves = Map.groupBy(drain(queue), ({ seed }) => seed).values();
  assert.equal(new Set(waves.map((wave) => wave.map(({ cellId }) => cellId).join())).size, 5);
});

Deno.test("a trillion seeds are never listed", () => {
  const queue = new TaskQueue(new RunTable());
  queue.setBlocks([blockOf(CELLS[0], 1), blockOf(CELLS[0], 1e12, 2 ** 48)]);
  assert.deepEqual([queue.take().seed, queue.take().seed, queue.missing], [1, 2 ** 48, 1e12 + 1]);
});
