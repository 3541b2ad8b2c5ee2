// The script time that a frame of the viewer takes in Chromium, on the largest scenes it is meant for.
import type { ViewerData } from "../dashboard/browser/viewer/view.ts";
import { createViewApp } from "../dashboard/view_app.ts";
import { generateCradle } from "../problems/generators/cradle.ts";
import { ascending, quantile } from "../experiments/statistics/estimates.ts";
import { formatNumber } from "../experiments/statistics/format.ts";
import { nominalGoal } from "../planner/model/goal.ts";
import type { Problem } from "../planner/model/problem.ts";
import { withPage, withServer } from "../tests/support/browser.ts";
import { tableHeader, tableRow } from "./markdown.ts";

const SECONDS = 8;

/** Every robot moves and turns on every edge. Drawing does not care that they collide. */
function toAndFro(problem: Problem): ViewerData {
  const path = Array.from(
    { length: 50 },
    (_, i) => problem.robots.map((robot) => i % 2 ? nominalGoal(robot) : robot.start),
  );
  return { problem, path };
}

function seenFromAbove(problem: Problem): Problem {
  const flat = (point: number[]): number[] => point.slice(0, 2);
  return {
    ...problem,
    space: "r2",
    bounds: { min: flat(problem.bounds.min), max: flat(problem.bounds.max) },
    robots: problem.robots.map((robot) => ({
      shape: { disc: 4 },
      start: flat(robot.start),
      goal: flat(nominalGoal(robot)),
    })),
  };
}

/** Runs in the page. Times each animation callback while the path plays. */
function timeFrames(seconds: number): Promise<number[]> {
  const times: number[] = [];
  const end = performance.now() + 1000 * seconds;
  const request = requestAnimationFrame.bind(globalThis);
  return new Promise((resolve) => {
    globalThis.requestAnimationFrame = (callback) =>
      request((now) => {
        const before = performance.now();
        callback(now);
        times.push(performance.now() - before);
        if (now > end) resolve(times);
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
  console.log(
    tableHeader(["scene"], [
      "script ms a frame, median",
      "95th percentile",
      "frames a second, software rendering",
    ]),
  );
  for (const [name, problem] of Object.entries(scenes)) {
    const times = await withServer(createViewApp(toAndFro(problem)).fetch, (url) =>
      withPage(async (page) => {
        await page.goto(url);
        await page.getByLabel("Speed").selectOption("0.1×");
        await page.getByRole("button", { name: "Pause" }).waitFor();
        return ascending(await page.evaluate(timeFrames, SECONDS));
      }));
    const figures = [quantile(times, 0.5), quantile(times, 0.95), times.length / SECONDS];
    console.log(tableRow([name, ...figures.map((figure) => formatNumber(figure, 2))]));
  }
}
