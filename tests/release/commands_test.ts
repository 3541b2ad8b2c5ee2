import assert from "node:assert/strict";
import { assertHasAll, assertHolds, assertKeys, Folder, SWAP, words } from "./support.ts";

const SERVER = "--host= --port= --tls-cert= --tls-key= --allow-host=";

/** A flag that ends in = takes a value. */
const FLAGS = {
  "sweep": `--dir= --workers= --keep-open --retry-failed --lease-seconds= --local-store= --snapshot-seconds=
    ${SERVER} --slurm= --partition= --time= --account= --cpus-per-task= --sbatch= --ssh= --ssh-config= --dry-run`,
  "worker": "--token-file= --threads= --name= --ca-file= --patience= --attached --exit-on-hang",
  "status": "--json",
  "dashboard": SERVER,
  "export": "--format= --out= --stage= --baseline=",
  "import": "--model=",
  "plan": "--out= --threads= --trees",
  "verify": "--clearance=",
  "view": "--port=",
  "generate cradle": "--out= --grid= --spacing= --balls= --seed=",
  "generate discs": "--out= --count= --size= --min-radius= --max-radius= --obstacle= --seed=",
  "generate domains":
    "--out= --domain= --radius-scale= --align= --hydrogens --no-ligands --start-model= --end-model=",
};

Deno.test("release: the help lists every command and flag", async () => {
  using folder = new Folder();
  assertHasAll(words(await folder.run("--help")), Object.keys(FLAGS).map((command) => words(command)[0]));
  assertHasAll(words(await folder.run("help generate")), ["cradle", "discs", "domains"]);
  for (const [command, flags] of Object.entries(FLAGS)) {
    const help = await folder.run(`${command} --help`);
    const listed = [...help.matchAll(/^ {1,4}(?:-\w, )?(--[\w-]+)( [<[])?/gm)]
      .flatMap(([, flag, value]) => value === " <" ? `${flag}=` : value ? [flag, `${flag}=`] : flag);
    assertHasAll(listed, words(flags), `flags of ${command}`);
    if (command === "sweep") {
      assert.match(help, /^Usage:.* \[campaign(\.\.\.)?\]/im, "the campaign is optional");
    }
  }
});

Deno.test("release: bad input exits with 2", async () => {
  using folder = new Folder();
  folder.write("broken.json", "{");
  for (
    const line of [
      "no-such-command",
      "plan swap.json --no-such-flag",
      "plan broken.json",
      "plan swap.json --move-probability 2",
      "verify swap.json broken.json",
      "sweep broken.json",
      "status no-such-folder",
      "generate discs --count 0",
    ]
  ) {
    const { stderr } = await folder.start(line).exits(2);
    assert.notEqual(stderr, "", line);
  }
});

Deno.test("release: plan takes every setting as a flag, and writes the result's keys", async () => {
  using folder = new Folder();
  const settings = {
    algorithm: "harf-quick-c",
    delta: 2,
    moveProbability: 0.5,
    kappa: 0.5,
    informed: false,
    neighbors: 9,
    quickDepth: 1,
    rotationWeight: 2,
    metric: "l1",
    coordination: false,
    orthogonal: "robot",
    chainSteps: 1,
    deltaDistribution: "exponential",
    randomRotations: false,
    until: "limit",
    timeLimit: 50,
    maxIterations: 3000,
    memoryLimit: 100,
    shorten: 0.5,
    shortenAttempts: 10,
    seed: 4,
  };
  const flags = Object.entries(settings)
    .map(([name, value]) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} ${value}`);
  await folder.run(`plan swap.json ${flags.join(" ")} --threads 1 --trees --out result.json`);
  const result = JSON.parse(folder.read("result.json"));
  assertHolds(result, { format: 1, settings, solved: true, stop: "iteration-limit" });
  assertKeys(
    result,
    "revision firstPathSeconds seconds iterations steered nodes rawLength length lengthOverTime path trees",
  );
  assertKeys(result.trees[0], "root parents nodes");
  assert.deepEqual([result.path[0], result.path.at(-1)], [[[1, 5], [9, 5]], [[9, 5], [1, 5]]]);
  await folder.run("verify swap.json result.json");
  await folder.run("verify swap.json result.json --clearance 5", 1);
});

Deno.test("release: plan exits with 1 without a path, and still prints its result", async () => {
  using folder = new Folder();
  const result = JSON.parse(
    await folder.run(
      "plan swap.json --algorithm HARG-QC --max-iterations 1 --delta auto --shorten-attempts none " +
        "--coordination --no-informed --no-random-rotations --trees",
      1,
    ),
  );
  assertHolds(result, {
    solved: false,
    stop: "iteration-limit",
    firstPathSeconds: null,
    length: null,
    path: [],
  });
  assertKeys(result.trees[0], "coordinates");
  assertHolds(result.settings, {
    algorithm: "harg-quick-c",
    coordination: true,
    informed: false,
    // The rest are the defaults, on which the ids of stored tasks depend.
    moveProbability: 1,
    kappa: 0,
    neighbors: 50,
    quickDepth: 2,
    rotationWeight: 1,
    metric: "l2",
    orthogonal: "off",
    chainSteps: 0,
    deltaDistribution: "fixed",
    until: "first",
    timeLimit: 60,
    memoryLimit: 1024,
    shorten: 1,
    seed: 1,
  });
});

Deno.test("release: plan writes an OMPL path, and verify reads that or a bare path", async () => {
  using folder = new Folder();
  await folder.run("plan swap.json --threads 2 --shorten 0 --out result.path");
  assert.deepEqual(words(folder.read("result.path").split("\n")[0]).map(Number), [1, 5, 9, 5]);
  await folder.run("verify swap.json result.path --clearance 0");
  folder.write("straight.json", { path: [SWAP.robots.map((r) => r.start), SWAP.robots.map((r) => r.goal)] });
  await folder.run("verify swap.json straight.json", 1);
});

const PROBLEM_KEYS = "format name space bounds clearance robots obstacles";

Deno.test("release: generate writes discs and cradles", async () => {
  using folder = new Folder();
  const discs = JSON.parse(
    await folder.run(
      "generate discs --count 3 --size 50 --min-radius 1 --max-radius 2 --obstacle 5 --seed 2",
    ),
  );
  assertKeys(discs, PROBLEM_KEYS);
  assertHolds(discs, {
    format: 1,
    space: "r2",
    bounds: { min: [0, 0], max: [50, 50] },
    robots: [{ shape: { disc: 1 } }, {}, { shape: { disc: 2 } }],
    obstacles: [{ box: {} }],
  });
  await folder.run("generate cradle --grid 2 --spacing 30 --balls 5 --seed 2 --out cradle.json");
  const cradle = JSON.parse(folder.read("cradle.json"));
  assertKeys(cradle, PROBLEM_KEYS);
  const robot = { shape: { balls: { length: 5 } }, start: { length: 7 }, goal: { length: 7 } };
  assertHolds(cradle, { space: "se3", robots: [robot, robot, robot, robot] });
});

/** Two chains of three glycines. The second is `gap` from the first. */
function dimer(gap: number): string {
  const atoms = { N: [-1.2, 0.7, 0], CA: [0, 0, 0], C: [1.3, 0.8, 0], O: [1.4, 2, 0.2] };
  return ["A", "B"].flatMap((chain, side) =>
    [1, 2, 3].flatMap((residue) =>
      Object.entries(atoms).map(([name, [x, y, z]]) => {
        const place = [x + 3.8 * residue, y + 2 * (residue % 2), z + side * gap];
        const columns = place.map((value) => value.toFixed(3).padStart(8)).join("");
        return `ATOM      1  ${name.padEnd(4)}GLY ${chain}   ${residue}    ${columns}  1.00  0.00` +
          `${name[0].padStart(12)}\n`;
      })
    )
  ).join("");
}

Deno.test("release: generate writes domains, whose motion plan writes as PDB", async () => {
  using folder = new Folder();
  folder.write("closed.pdb", dimer(8));
  folder.write("open.pdb", dimer(14));
  await folder.run(
    "generate domains closed.pdb open.pdb --domain core=A:1-3 --domain B --radius-scale 0.8 --align core " +
      "--hydrogens --no-ligands --start-model 1 --end-model 1 --out dimer.json",
  );
  const problem = JSON.parse(folder.read("dimer.json"));
  assertKeys(problem, PROBLEM_KEYS);
  assertHolds(problem.robots, [{ name: "core" }, { shape: { balls: { length: 12 } } }]);
  assertHolds(problem.robots[1].atoms[1], {
    name: "CA",
    element: "C",
    residue: "GLY",
    chain: "B",
    number: 1,
  });
  await folder.run("plan dimer.json --shorten 0 --out motion.pdb");
  assert.match(folder.read("motion.pdb"), /^MODEL +2\b[^]*^ATOM .* GLY B/m);
});

Deno.test("release: sweep --dry-run shows the Slurm and ssh flags at work, and starts nothing", async () => {
  using folder = new Folder();
  const sweep = "sweep campaign.json --dir run --host 127.0.0.1 --dry-run";
  const script = await folder.run(
    `${sweep} --slurm 3 --partition short --time 10 --account lab --cpus-per-task 2 ` +
      "--sbatch=--mem=4G --sbatch=--qos=low",
  );
  assertHasAll(
    words(script),
    words(
      "#SBATCH --array=1-3 --partition=short --time=10 --account=lab --cpus-per-task=2 --mem=4G --qos=low",
    ),
  );
  folder.write("own-ssh-config", "");
  const commands = await folder.run(
    `${sweep} --ssh me@one.invalid:3,two.invalid --ssh-config own-ssh-config`,
  );
  for (const part of ["me@one.invalid", "two.invalid", "own-ssh-config"]) {
    assert(commands.includes(part), part);
  }
  assert(!folder.list().includes("run"));
});

Deno.test("release: a worker whose coordinator does not answer exits with 1", async () => {
  using folder = new Folder();
  const tokens: (string | null)[] = [];
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    tokens.push(request.headers.get("authorization"));
    return new Response(null, { status: 503 });
  });
  const line = `worker http://127.0.0.1:${server.addr.port} --threads 1 --patience 0.2`;
  await folder.start(line, { HARRIER_TOKEN: "from-the-environment" }).exits(1);
  assert.equal(tokens[0], "Bearer from-the-environment");
});
