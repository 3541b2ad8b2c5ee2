import assert from "node:assert/strict";
import { assertHasAll, assertHolds, assertKeys, Folder, SWAP, words } from "../support.ts";
import { addPlanners, assertNear, DETOUR, getJson, readCsv } from "./support.ts";

const STRUCTURES = "--chains= --keep-copies --assembly --assembly= --all-models";

/** A flag that ends in = takes a value. Those that the tests of this folder run are left out. */
const FLAGS = {
  "sweep": "--ca-file= --patience=",
  "worker": "--use-proxy",
  "plan": "--ompl= --campaign=",
  "generate domains": STRUCTURES,
  "morph": `${STRUCTURES} --start-model= --end-model= --hydrogens --no-ligands`,
};

Deno.test("release 1.1: --version, and the help lists the new flags", async () => {
  using folder = new Folder();
  assert.match(await folder.run("--version"), /^\d+\.\d+\.\d+/);
  await Promise.all(
    Object.entries(FLAGS).map(async ([command, flags]) => {
      const help = await folder.run(`${command} --help`);
      const listed = [...help.matchAll(/^ {1,4}(?:-\w, )?(--[\w-]+)( [<[])?/gm)]
        .flatMap(([, flag, value]) => value === " <" ? `${flag}=` : value ? [flag, `${flag}=`] : flag);
      assertHasAll(listed, words(flags), `flags of ${command}`);
    }),
  );
});

async function viewed(folder: Folder, line: string) {
  await using viewer = folder.start(`view ${line} --port 0`);
  return await getJson(`${await viewer.url()}/data.json`);
}

Deno.test("release 1.1: plan writes trajectories, with the columns of each space", async () => {
  using folder = new Folder();
  const spaces = { r2: ["x y", []], se2: ["x y angle", [0]], se3: ["x y z qx qy qz qw", [1, 0, 0, 0, 1]] };
  for (const [space, [names, rest]] of Object.entries(spaces)) {
    const [start, goal, columns] = [[1, 2, ...rest], [8, 2, ...rest], words(names as string)];
    const bounds = space === "se3" ? { min: [0, 0, 0], max: [9, 9, 9] } : SWAP.bounds;
    folder.write("one.json", { space, bounds, robots: [{ shape: { disc: 0.5 }, start, goal }] });
    await folder.run("plan one.json --objective makespan --shorten-attempts 5 --out motion.csv");
    const rows = readCsv(folder.read("motion.csv"), ["robot", "t", ...columns]);
    assertHolds(rows[0], { robot: "0", t: "0" });
    assert(Number(rows.at(-1)!.t) >= 7 - 1e-6);
    for (const [index, name] of columns.entries()) {
      assertNear(Number(rows[0][name]), start[index] as number);
      assertNear(Number(rows.at(-1)![name]), goal[index] as number);
    }
  }
});

Deno.test("release 1.1: verify and view read trajectories, and hold times to the speed limits", async () => {
  using folder = new Folder();
  const rows = (robot: number, name: string, pace: number) =>
    DETOUR.map((poses, step) => [[0, 4, 12, 16][step] * pace, name, ...poses[robot], "-"].join(";"));
  const table = (pace: number) =>
    ["# ours", "Time;Agent;X;Y;note", ...rows(1, "blue", 1.5), ...rows(0, "red", pace)].join("\n");
  folder.write("theirs.csv", table(1));
  await folder.run("verify swap.json theirs.csv");
  folder.write("hasty.csv", table(0.5));
  await folder.run("verify swap.json hasty.csv", 1);

  const data = await viewed(folder, "swap.json theirs.csv --clearance 3");
  assertHolds(data.trajectories, [{ times: [0, 4, 12, 16], poses: DETOUR.map(([red]) => red) }, {}]);
  assert.equal(typeof data.reason, "string");
  assertKeys(data.fault, "edge fraction bodies");
});

Deno.test("release 1.1: plan runs a module or a command", async () => {
  using folder = new Folder();
  addPlanners(folder);
  const limits = "--seed 5 --time-limit 40";
  const result = JSON.parse(
    await folder.run(`plan swap.json --module mine.ts --parameter slowness=2 ${limits}`),
  );
  assertHolds(result, {
    format: 1,
    solved: true,
    path: DETOUR,
    times: [0, 8, 24, 32],
    makespan: 32,
    flowtime: 64,
    parameters: { slowness: 2 },
    metrics: { givenSeed: 5, givenLimit: 40 },
  });

  folder.write("lab.sh", `#!/bin/sh\nexec "${Deno.execPath()}" run -A lab.js\n`);
  Deno.chmodSync(`${folder.path}/lab.sh`, 0o755);
  assertHolds(JSON.parse(await folder.run("plan swap.json --command ./lab.sh --parameter does=cheat", 1)), {
    solved: false,
    stop: "invalid-path",
    path: [],
    invalidPath: [DETOUR[0], DETOUR[3]],
  });
});

Deno.test("release 1.1: generate writes MovingAI instances and nails", async () => {
  using folder = new Folder();
  folder.write("room.map", "type octile\nheight 2\nwidth 3\nmap\n..@\n...\n");
  folder.write(
    "room.scen",
    "version 1\n0\troom.map\t3\t2\t0\t0\t2\t1\t3\n0\troom.map\t3\t2\t1\t0\t0\t1\t2\n",
  );
  await folder.run("generate mapf room.map room.scen --agents 1 --radius 0.25 --seed 1 --out room.json");
  assertHolds(JSON.parse(folder.read("room.json")), {
    space: "r2",
    robots: [{ shape: { disc: 0.25 }, start: [0.5, 0.5], goal: [2.5, 1.5] }],
  });
  await folder.run("generate nails --gap 0.95 --seed 2 --out nails.json");
  assertHolds(JSON.parse(folder.read("nails.json")), { space: "se3", robots: [{ goal: { length: 7 } }] });
});

/** Two chains of three glycines. The second is `gap` from the first. */
function dimer(gap: number): string {
  const atoms = { N: [-1.2, 0.7, 0], CA: [0, 0, 0], C: [1.3, 0.8, 0], O: [1.4, 2, 0.2] };
  const line = (chain: string, residue: number, name: string, place: number[]) =>
    `ATOM      1  ${name.padEnd(4)}GLY ${chain}   ${residue}    ` +
    `${place.map((value) => value.toFixed(3).padStart(8)).join("")}  1.00  0.00${name[0].padStart(12)}\n`;
  return ["A", "B"].flatMap((chain, side) =>
    [1, 2, 3].flatMap((residue) =>
      Object.entries(atoms).map(([name, [x, y, z]]) =>
        line(chain, residue, name, [x + 3.8 * residue, y + 0.3 * (residue % 2), z + side * gap])
      )
    )
  ).join("");
}

Deno.test("release 1.1: morph writes a movie, a report and a proof, and view plays the movie", async () => {
  using folder = new Folder();
  folder.write("closed.pdb", dimer(5));
  folder.write("open.pdb", dimer(9));
  const morph = "morph closed.pdb open.pdb --domain core=A --domain lid=B --align core";
  await folder.run(
    `${morph} --radius-scale 0.8 --time-limit 20 --seed 2 --out movie.pdb --report report.json --proof proof`,
  );
  assert.match(folder.read("movie.pdb"), /^MODEL +2\b[^]*^ATOM .* GLY B/m);
  const report = JSON.parse(folder.read("report.json"));
  assertKeys(report, "domains flexible pairing leftOut notes proved measured warnings");
  assertHolds(report, {
    domains: [{ name: "core" }, { name: "lid" }],
    pairing: [{ start: "A", end: "A", residues: 3, identity: 1 }, { start: "B" }],
    proved: { holds: true, radiusScale: 0.8 },
    measured: { atoms: 24, clashes: 0 },
  });
  assertKeys(report.domains[1], "residues angle rmsd size screw hinges");
  assertKeys(report.proved, "clearance tethers method coreAtoms edges");
  assertKeys(report.measured, "frames worstBond worstClash largestStep coreDeviation rmsd explained");
  await folder.run("verify proof.json proof.path");

  await Promise.all(["dcd", "cif"].map((format) => folder.run(`${morph} --out movie.${format}`)));
  assert.equal(folder.read("movie.dcd").slice(4, 8), "CORD");
  assert.match(folder.read("movie.topology.pdb"), /^ATOM .* GLY B/m);
  const { movie } = await viewed(folder, "movie.cif");
  assertKeys(movie, "name domains points frames");
  assertKeys(movie.points[0], "domain joined");
  assert.deepEqual([movie.points.length, movie.frames[0].length], [6, 18]);
});
