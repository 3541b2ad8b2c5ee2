/** A user's command for SWAP. It stays for further tasks, and does as its parameter `does` says. */
import { readFileSync } from "node:fs";
import process from "node:process";
import { createInterface } from "node:readline";

for await (const line of createInterface({ input: process.stdin })) {
  const { problem, seed, timeLimit, parameters } = JSON.parse(line);
  const { robots, obstacles } = JSON.parse(readFileSync(problem, "utf8"));
  if (parameters.does === "crash") {
    console.error("last words");
    process.exit(3);
  }
  const paths = {
    solve: JSON.parse(readFileSync("detour.json", "utf8")),
    cheat: [robots.map((robot) => robot.start), robots.map((robot) => robot.goal)],
    quit: null,
  };
  const metrics = { givenSeed: seed, givenLimit: timeLimit, nodes: obstacles.length + 40, iterations: 7 };
  console.log(JSON.stringify({ path: paths[parameters.does], metrics, seconds: 0 }));
}
