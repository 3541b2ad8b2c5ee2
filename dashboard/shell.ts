export const STYLESHEETS = ["layout", "blocks", "tables"].map((name) => `dashboard/browser/${name}.css`);
export const CHART_SCRIPTS = ["vendor/chart.js", "vendor/chartjs-chart-error-bars.js"];
export const ENTRY = "dashboard/browser/main.ts";
export const ICON = "dashboard/browser/icon.svg";

/** The dashboard's one document. It holds no data; its script fills it from the event stream. */
export const shell = (modules: string[]): string =>
  `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Harrier</title>
<link rel="icon" href="assets/${ICON}">
${STYLESHEETS.map((name) => `<link rel="stylesheet" href="assets/${name}">`).join("\n")}
${CHART_SCRIPTS.map((name) => `<script defer src="assets/${name}"></script>`).join("\n")}
${modules.map((name) => `<link rel="modulepreload" href="assets/${name}">`).join("\n")}
<script type="module" src="assets/${ENTRY}"></script>
</head>
<body>
<a class="skip" href="#main">Skip to the results</a>
<header><div class="bar">
<span class="brand">Harrier</span><span id="campaign"></span>
<nav id="tabs" aria-label="Pages"></nav>
<span id="state">Connecting</span>
</div></header>
<div id="connection" role="alert"></div>
<main id="main" tabindex="-1">
<nav id="trail" aria-label="Breadcrumbs"></nav>
<h1 id="title"></h1>
<div id="filters"></div>
<div id="blocks" class="blocks"></div>
<noscript>The dashboard needs JavaScript. The status and export commands give its figures as text.</noscript>
</main>
</body>
</html>
`;
