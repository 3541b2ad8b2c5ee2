"""A planner as a command: discs go to their goals one at a time, by way of a random point if need be."""
import json
import math
import random
import sys
import time


def distance_to_segment(point, a, b):
    (x, y), (dx, dy) = (point[0] - a[0], point[1] - a[1]), (b[0] - a[0], b[1] - a[1])
    along = min(1, max(0, (x * dx + y * dy) / (dx * dx + dy * dy or 1)))
    return math.hypot(x - along * dx, y - along * dy)


def clears_box(box, a, b, radius):
    """Walks from a to b, each step as long as the gap that is left."""
    length, gone = math.dist(a, b) or 1, 0
    while gone <= length:
        point = [p + (q - p) * gone / length for p, q in zip(a, b)]
        gap = math.dist(point, [min(max(p, low), high) for p, low, high in zip(point, box["min"], box["max"])])
        if gap < radius + 1e-3:
            return False
        gone += gap - radius
    return True


def plan(problem, deadline, tries):
    robots, low, high = problem["robots"], problem["bounds"]["min"], problem["bounds"]["max"]
    radii = [robot["shape"]["disc"] for robot in robots]
    path = [[robot["start"] for robot in robots]]

    def is_free(i, a, b):
        others = (j for j in range(len(robots)) if j != i)
        return (all(distance_to_segment(path[-1][j], a, b) > radii[i] + radii[j] + 1e-3 for j in others)
                and all(clears_box(obstacle["box"], a, b, radii[i]) for obstacle in problem["obstacles"]))

    def move(i, *stops):
        path.extend([path[-1][:i] + [stop] + path[-1][i + 1:] for stop in stops])

    while time.monotonic() < deadline:
        away = [i for i, robot in enumerate(robots) if path[-1][i] != robot["goal"]]
        if not away:
            return path
        i = random.choice(away)
        here, goal, aside = path[-1][i], robots[i]["goal"], None
        if is_free(i, here, goal):
            move(i, goal)
            continue
        for _ in range(tries):
            via = [random.uniform(low[axis] + radii[i], high[axis] - radii[i]) for axis in (0, 1)]
            if is_free(i, here, via):
                aside = via
                if is_free(i, via, goal):
                    move(i, via, goal)
                    break
        else:
            if aside:  # From there it may have a way, or be out of another's.
                move(i, aside)


for line in sys.stdin:
    task = json.loads(line)
    deadline = time.monotonic() + task["timeLimit"]
    with open(task["problem"], encoding="utf-8") as file:
        problem = json.load(file)
    discs = problem["space"] == "r2" and all("disc" in robot["shape"] for robot in problem["robots"])
    if not discs or any("box" not in each or "pose" in each for each in problem["obstacles"]):
        sys.exit("this example plans for discs among upright boxes")
    random.seed(task["seed"])
    path = plan(problem, deadline, task["parameters"].get("tries", 50))
    print(json.dumps({"path": path}), flush=True)
