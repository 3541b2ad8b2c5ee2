"""A planner for tests/outside/support.ts's problem, whose behaviour the parameter `mode` chooses."""
import json
import os
import subprocess
import sys
import time


def leave_daemon(folder):
    """Starts a process in another session, whose parent is gone."""
    script = f"setsid sh -c 'echo $$ > {folder}/daemon.tmp; mv {folder}/daemon.tmp {folder}/daemon; cd /; exec sleep 600' &"
    subprocess.run(script, shell=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while not os.path.exists(f"{folder}/daemon"):
        time.sleep(0.01)


for line in sys.stdin:
    task = json.loads(line)
    mode, folder = task["parameters"].get("mode"), task["parameters"].get("folder")
    robots = json.load(open(task["problem"]))["robots"]
    start, goal = [[robot[end] for robot in robots] for end in ("start", "goal")]
    over = lambda y: [start, [[2, y]], [[8, y]], goal]
    answer = {"path": over(8), "metrics": {"pid": os.getpid(), "seed": task["seed"]}}
    if folder:
        with open(f"{folder}/planner", "w") as file:
            json.dump([os.getpid(), os.getcwd(), os.environ.get("HARRIER_TOKEN")], file)
        leave_daemon(folder)
    print(f"doing {mode}", file=sys.stderr, flush=True)
    if mode == "corner": answer["path"] = [start, goal]
    if mode == "graze": answer["path"] = over(6.501)
    if mode == "ragged": answer["path"] = [start, [[1, "2"]], goal]
    if mode == "none": answer["path"] = None
    if mode == "slow": answer.update(times=[0, 10, 20, 30], seconds=1e6)
    if mode == "speeding": answer["times"] = [0, 1, 2, 3]
    if mode == "wordy": answer["metrics"] = {"mood": "good"}
    if mode == "late": time.sleep(0.4)
    if mode == "crash": raise ValueError("out of ideas")
    if mode == "segfault": os.kill(os.getpid(), 11)
    if mode == "hang": time.sleep(600)
    if mode == "junk": print("Loading...", flush=True)
    if mode == "not-json": print("{oops}", flush=True)
    while mode == "flood": sys.stdout.write("x" * 65536)
    while mode == "babble": sys.stderr.write("x" * 65536)
    if mode == "hog":
        hoard = b"x" * 100_000_000
        time.sleep(600)
    if mode == "child-works": subprocess.run([sys.executable, "-c", "import time\nwhile time.process_time() < 0.1: pass"])
    print(json.dumps(answer), end="" if mode == "once" else "\n", flush=True)
    if mode in ("once", "dies-after"): os._exit(0 if mode == "once" else 3)
