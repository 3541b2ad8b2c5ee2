import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { loadProblem, plan, type Problem, type Settings } from "../../mod.ts";
import { SWAP } from "./support.ts";

/** The start of the SHA-256 of each path's JSON, as the first release planned it. */
const PATHS: [model: string, settings: Partial<Settings>, hash: string][] = [
  ["swap", { algorithm: "rrt" }, "36fb822bd72330c7"],
  ["swap", { algorithm: "rrt-c" }, "a84cb84735bd698f"],
  ["swap", { algorithm: "rrt-star" }, "743d008cbfe00fbc"],
  ["swap", { algorithm: "rrt-star-c" }, "04e8a1e9be8ebb29"],
  ["swap", { algorithm: "rrt-quick" }, "743d008cbfe00fbc"],
  ["swap", { algorithm: "rrt-quick-c" }, "04e8a1e9be8ebb29"],
  ["swap", { algorithm: "harg" }, "8f505106ff4c348f"],
  ["swap", { algorithm: "harg-c" }, "bd75e5ded316d16b"],
  ["swap", { algorithm: "harg-star" }, "80a9a213dd4262ed"],
  ["swap", { algorithm: "harg-star-c" }, "d737f95ebac4cd66"],
  ["swap", { algorithm: "harg-quick" }, "80a9a213dd4262ed"],
  ["swap", { algorithm: "harg-quick-c" }, "5a5462eb8e5f2bf0"],
  ["swap", { algorithm: "harl" }, "c18e187e01846cea"],
  ["swap", { algorithm: "harl-c" }, "d3c918de77ef7dda"],
  ["swap", { algorithm: "harl-star" }, "84c2d1ec0210ec49"],
  ["swap", { algorithm: "harl-star-c" }, "ed0167d7fbf60f40"],
  ["swap", { algorithm: "harl-quick" }, "75ea47e56aa60ec8"],
  ["swap", { algorithm: "harl-quick-c" }, "56ca7fe2d5b86ed7"],
  ["swap", { algorithm: "harf" }, "4d359001257c15e0"],
  ["swap", { algorithm: "harf-c" }, "935a930ca157558a"],
  ["swap", { algorithm: "harf-star" }, "fb7a95a2156a25a4"],
  ["swap", { algorithm: "harf-star-c" }, "9ef8aca686e35b4e"],
  ["swap", { algorithm: "harf-quick" }, "fb29ea36f77fa1f6"],
  ["swap", { algorithm: "harf-quick-c" }, "9ef8aca686e35b4e"],
  ["swap", { algorithm: "hara" }, "4fb1a585d11f8d66"],
  ["swap", { algorithm: "hara-c" }, "a97bc4352ba1da07"],
  ["swap", { algorithm: "hara-star" }, "7844ec665f2252ae"],
  ["swap", { algorithm: "hara-star-c" }, "81accd5c5f93ba30"],
  ["swap", { algorithm: "hara-quick" }, "7844ec665f2252ae"],
  ["swap", { algorithm: "hara-quick-c" }, "81accd5c5f93ba30"],
  ["discs-small", { algorithm: "rrt-c" }, "7dfe7bfa9030bf0e"],
  ["discs-small", { algorithm: "harg-c" }, "8696431945a5fb73"],
  ["discs-small", { algorithm: "harl-c" }, "0c20fe18ed15b79b"],
  ["discs-small", { algorithm: "harf-c" }, "2681fda7049c1ae7"],
  ["discs-small", { algorithm: "hara-c" }, "42772bb1c1082025"],
  ["discs-small", { algorithm: "harg-star-c" }, "5f51284bfc9b6012"],
  ["discs-small", { algorithm: "harg-quick-c" }, "41f6ac19778f33f9"],
  ["discs-small", { algorithm: "harf-star-c" }, "f2be960d6239d799"],
  ["discs-small", { algorithm: "harf-quick-c" }, "f2be960d6239d799"],
  ["discs-small", { algorithm: "hara-star-c" }, "d66f8479adb7732b"],
  ["discs-small", { algorithm: "hara-quick-c" }, "d66f8479adb7732b"],
  ["cradle-9", { algorithm: "rrt-c" }, "7b5481205ccd9c8b"],
  ["cradle-9", { algorithm: "rrt-star-c" }, "156f8658091b309c"],
  ["cradle-9", { algorithm: "rrt-quick-c" }, "156f8658091b309c"],
  ["cradle-9", { algorithm: "harg-c" }, "66797e3df9a60665"],
  ["cradle-9", { algorithm: "harg-star-c" }, "41c10a815f9ac7d1"],
  ["cradle-9", { algorithm: "harg-quick-c" }, "41c10a815f9ac7d1"],
  ["cradle-9", { algorithm: "harl-c" }, "d2a418b33d830f99"],
  ["cradle-9", { algorithm: "harl-star-c" }, "483b6d09fd0788f7"],
  ["cradle-9", { algorithm: "harl-quick-c" }, "bfa19f78ceab206e"],
  ["cradle-9", { algorithm: "harf-c" }, "2083a890c470ff33"],
  ["cradle-9", { algorithm: "harf-star-c" }, "e817c61cadb6ead2"],
  ["cradle-9", { algorithm: "harf-quick-c" }, "e817c61cadb6ead2"],
  ["cradle-9", { algorithm: "hara-c" }, "359b317fdd361fb9"],
  ["cradle-9", { algorithm: "hara-star-c" }, "0834797f9647316b"],
  ["cradle-9", { algorithm: "hara-quick-c" }, "0834797f9647316b"],
  ["discs-big", { algorithm: "hara-c" }, "cc823bb8324924fe"],
  ["discs-doorway", { algorithm: "hara-c" }, "e11702d42eac158e"],
  ["cradle-25-coarse", { algorithm: "hara-c" }, "6429f1b6f474658f"],
  ["cradle-64", { algorithm: "hara-c" }, "98c1383891789998"],
  ["swap", { algorithm: "rrt-star-c", until: "limit", maxIterations: 1000 }, "77112d449cfb642a"],
  ["swap", { algorithm: "harf-quick-c", until: "limit", maxIterations: 1000 }, "8aa1cf12b1b8ee4d"],
  ["swap", { algorithm: "hara-star-c", until: "limit", maxIterations: 1000 }, "03428c56db41f9a8"],
  [
    "swap",
    { algorithm: "harf-star-c", until: "limit", maxIterations: 1000, informed: false },
    "b3202f274753f06d",
  ],
  ["cradle-9", { algorithm: "harf-c", kappa: 5 }, "b2e8662faf203757"],
  ["cradle-9", { algorithm: "harf-c", orthogonal: "joint" }, "29e0258b249f92aa"],
  ["cradle-9", { algorithm: "harf-c", orthogonal: "robot" }, "8349cdf487e105ef"],
  ["cradle-9", { algorithm: "harf-c", chainSteps: 3 }, "af028d7b38b6481d"],
  ["cradle-9", { algorithm: "harf-c", deltaDistribution: "exponential" }, "4978f33158a44352"],
  ["cradle-9", { algorithm: "harf-c", metric: "l1", rotationWeight: 3 }, "eeb7f2825682a25b"],
  ["cradle-9", { algorithm: "rrt-c", randomRotations: true }, "d5ac68b1a53912ae"],
];

for (const [model, rows] of Map.groupBy(PATHS, ([model]) => model)) {
  Deno.test(`release: a seed gives the same paths on ${model}`, async () => {
    const problem = model === "swap" ? SWAP as Problem : await loadProblem(model);
    // Nothing here depends on the clock, or on what `auto` stands for.
    const shared = { seed: 7, delta: model === "swap" ? 2 : 10, moveProbability: 0.5, shortenAttempts: 20 };
    const changed: string[] = [];
    for (const [, settings, hash] of rows) {
      const { path } = await plan(problem, { ...shared, ...settings });
      const found = createHash("sha256").update(JSON.stringify(path)).digest("hex");
      if (!found.startsWith(hash)) changed.push(JSON.stringify(settings));
    }
    assert.deepEqual(changed, []);
  });
}
