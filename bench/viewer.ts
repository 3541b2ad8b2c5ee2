// The script time that a frame of the viewer takes in Chromium, on the largest scenes it is meant for.
import type { ViewerData } from "../dashboard/browser/viewer/view.ts";
import { createViewApp } from "../dashboard/view_app.ts";
import { generateCradle } from "../experiments/generators/cradle.ts";
import { ascending, quantile } from "../experiments/statistics/estimates.ts";
import { formatNumber } from "../experiments/statistics/format.ts";
import type { Problem } from "../planner/problem.ts";
import { withPage, withServer } from "../tests/support/browser.ts";

const FRAMES = 60;

/** Every robot moves and turns on every edge. Drawing does not care that they collide. */
function toAndFro(problem: Problem): ViewerData {
  const path = Array.from(
    { length: 50 },
    (_, i) => problem.robots.map(({ start, goal }) => i % 2 ? goal : start),
  );
  return { problem, path };
}

function seenFromAbove(problem: Problem): Problem {
  const flat = (point: number[]): number[] => point.slice(0, 2);
  return {
    ...problem,
    space: "r2",
    bounds: { min: flat(problem.bounds.min), max: flat(problem.bounds.max) },
    robots: problem.robots.map(({ start, goal }) => ({
      shape: { disc: 4 },
      start: flat(start),
      goal: flat(goal),
    })),
  };
}

/** Runs in the page. Times each animation callback while the path plays. */
function timeFrames(count: number): Promise<number[]> {
  const times: number[] = [];
  const request = requestAnimationFrame.bind(globalThis);
  return new Promise((resolve) => {
    globalThis.requestAnimationFrame = (callback) =>
      request((now) => {
        const before = performance.now();
        callback(now);
        if (times.push(performance.now() - before) === count) resolve(times);
      });
  });
}

export default async function timeViewer(): Promise<void> {
  const fleet = generateCradle({ grid: 32, spacing: 15, balls: 15, seed: 1 });
  const scenes = {
    "1,024 robots of 15 balls": fleet,
    "4 molecules of 5,000 balls": generateCradle({ grid: 2, spacing: 80, balls: 5000, seed: 1 }),
    "1,024 discs": seenFromAbove(fleet),
  };
  console.log("| scene | script ms a frame, median | 95th percentile |\n| --- | ---: | ---: |");
  for (const [name, problem] of Object.entries(scenes)) {
    const times = await withServer(createViewApp(toAndFro(problem)).fetch, (url) =>
      withPage(async (page) => {
        await page.goto(url);
        await page.getByLabel("Speed").selectOption("0.1×");
        await page.getByLabel("Pause").waitFor();
        return ascending(await page.evaluate(timeFrames, FRAMES));
      }));
    console.log(
      `| ${name} | ${[0.5, 0.95].map((share) => formatNumber(quantile(times, share), 2)).join(" | ")} |`,
    );
  }
}
