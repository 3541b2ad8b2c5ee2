import { Hono, html, secureHeaders } from "../libraries/hono.ts";
import { plural } from "../experiments/statistics/format.ts";
import { assetRoutes } from "./assets.ts";
import type { MovieData, ViewerData } from "./browser/viewer/view.ts";

const SPACES = { r2: "the plane", se2: "SE(2)", se3: "SE(3)" };

/** A page with the viewer alone, on a problem and its result if there is one, or on a movie. */
export function createViewApp(data: ViewerData | MovieData): Hono {
  const [name, summary] = "movie" in data
    ? [data.movie.name, describeMovie(data)]
    : [data.problem.name, describe(data)];
  const self = ["'self'"];
  const contentSecurityPolicy = {
    defaultSrc: ["'none'"],
    scriptSrc: self,
    styleSrc: self,
    connectSrc: self,
    imgSrc: ["data:"],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
  };
  // deno-fmt-ignore
  const page = html`<!doctype html>
<html lang="en">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${name} · Harrier</title>
  <link rel="icon" href="data:,">
  <link rel="stylesheet" href="assets/dashboard/browser/viewer/page.css">
  <script type="module" src="assets/dashboard/browser/viewer/page.ts"></script>
  <header><h1>${name}</h1><p>${summary}</p></header>
  <main>Loading…</main>
</html>`;
  return new Hono()
    .use(secureHeaders({ contentSecurityPolicy, strictTransportSecurity: false }))
    .get("/", (context) => context.html(page))
    .get("/data.json", (context) => context.json(data, 200, { "Cache-Control": "no-store" }))
    .route("/", assetRoutes());
}

function describe({ problem: { robots, obstacles, space, tethers = [] }, path = [] }: ViewerData): string {
  return [
    `${plural(robots.length, "robot")} in ${SPACES[space]}`,
    ...obstacles.length > 0 ? [plural(obstacles.length, "obstacle")] : [],
    ...tethers.length > 0 ? [plural(tethers.length, "tether")] : [],
    ...path.length > 0 ? [plural(path.length, "waypoint")] : [],
  ].join(" · ");
}

function describeMovie({ movie: { points, domains, frames } }: MovieData): string {
  return [plural(points.length, "residue"), plural(domains.length, "domain"), plural(frames.length, "frame")]
    .join(" · ");
}
