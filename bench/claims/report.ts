import type { CampaignData } from "../../experiments/records.ts";
import { groupCampaign } from "../../experiments/statistics/mod.ts";
import { SETTINGS } from "../../planner/model/settings.ts";
import {
  entriesOf,
  type Entry,
  isPapersTuned,
  moveProbability,
  pairByChange,
  pairUp,
  rollingStart,
} from "./evidence.ts";
import { optimumTable, pairTable, publishedTable, type Ratio, successTable } from "./tables.ts";

const ABLATIONS = [
  "orthogonal",
  "chainSteps",
  "deltaDistribution",
  "rotationWeight",
  "randomRotations",
] as const;
const LENGTHS: Ratio[] = [["raw length ratio", (run) => run.rawLength], [
  "final length ratio",
  (run) => run.length,
]];
const STEERING: Ratio = [
  "steering rate ratio",
  (run) => run.iterations > 0 ? run.steered / run.iterations : null,
];

const KEY =
  "Times are to the first path. A speed-up is a ratio of medians, with unsolved runs as infinite; " +
  "above 1 the contender is the faster. `>` marks a lower bound, where the other side ran out of time. Brackets " +
  "hold 95% intervals, and p is a rank test's with Holm's correction within the table. The paper's speed-up is " +
  "a ratio of its means over solved runs.";

/** Markdown: our figures beside the paper's rows, then the evidence on each of its claims. */
export function claimsReport(campaigns: CampaignData[]): string {
  const all = campaigns.flatMap(entriesOf);
  const robots = (entry: Entry): number => entry.group.model.problem?.robots ?? 0;
  const only = (entries: Entry[], ...algorithms: string[]): Entry[] =>
    entries.filter(({ algorithm }) => algorithms.includes(algorithm));
  const connect = only(all, "rrt-c", "harf-c", "harl-c", "harg-c");
  const published = connect.filter((entry) => entry.published);
  const tuned = connect.filter((entry) => entry.tuned);
  const single = published.filter((entry) => robots(entry) === 1);
  const massOnDiscs = published.filter((e) =>
    e.group.model.name.startsWith("discs") && moveProbability(e) === 1
  );
  const harfAgainstRrt = (entries: Entry[]): string =>
    pairTable(pairUp(only(entries, "harf-c"), only(entries, "rrt-c")));
  const againstMassStart = (entries: Entry[]): string =>
    pairTable(
      pairByChange(entries.filter((e) => moveProbability(e) < 1), all, () => ({ moveProbability: 1 })),
    );
  const quick = pairByChange(
    all.filter(({ algorithm }) => algorithm.includes("-quick")),
    all,
    ({ algorithm }) => ({ algorithm: algorithm.replace("-quick", "") }),
  );
  const biased = all.filter(({ cell }) => cell.settings.kappa);
  const unbiased = pairByChange(biased, all, () => ({ kappa: 0 })).map(([, baseline]) => baseline);
  const ablations = ABLATIONS.flatMap((name) =>
    pairByChange(
      all.filter(({ cell }) => name in cell.settings),
      all,
      () => ({ [name]: SETTINGS[name].default }),
    )
  );

  return [
    "## Our figures beside the paper's",
    publishedTable(all),
    "## The claims",
    KEY,
    "### 1. RRT is fastest for one robot",
    pairTable(pairUp(only(single, "rrt-c"), single)),
    "### 2. HARF is one to two orders of magnitude faster than mass-start RRT on discs",
    harfAgainstRrt(massOnDiscs),
    "### 3. Only HARL and HARG solve the tight cradle in mass start",
    successTable(connect.filter((e) => e.group.model.name === "cradle-25-tight" && moveProbability(e) === 1)),
    "### 4. A tuned p_r helps in clutter, and is lower for RRT",
    ...["At the paper's p_r:", againstMassStart(published)],
    ...["At the p_r tuned here, on fresh seeds:", againstMassStart(tuned)],
    ...["The tuning runs:", optimumTable(campaigns.flatMap((data) => groupCampaign(data)))],
    "### 5. Tuned HARF stays ahead of tuned RRT on most fleets",
    ...[
      "At the paper's settings:",
      harfAgainstRrt(published.filter((entry) => robots(entry) > 1 && isPapersTuned(entry))),
    ],
    ...[
      "At the settings tuned here:",
      harfAgainstRrt(rollingStart(tuned.filter((entry) => robots(entry) > 1))),
    ],
    "### 6. Quick is slower and shorter",
    ...["First paths:", pairTable(quick.filter(([{ cell }]) => !cell.settings.until), LENGTHS.slice(0, 1))],
    ...["Refined until the limit:", pairTable(quick.filter(([{ cell }]) => cell.settings.until), LENGTHS)],
    "### 7. A large kappa recovers RRT",
    pairTable(pairByChange([...new Set(unbiased), ...biased], all, () => ({ algorithm: "rrt-c" })), [
      STEERING,
    ]),
    "### 8. The five failed improvements do not help",
    pairTable(ablations),
  ].join("\n\n");
}
