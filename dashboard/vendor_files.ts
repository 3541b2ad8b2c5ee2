const beside = (file: string, module: string): URL => new URL(file, import.meta.resolve(module));

/** Where each library file that browsers load lies in Deno's package cache. The chart files are classic scripts. */
export const VENDOR_FILES: Record<string, () => URL> = {
  "vendor/chart.js": () => beside("chart.umd.min.js", "chart.js"),
  "vendor/chartjs-chart-error-bars.js": () => beside("index.umd.min.js", "chartjs-chart-error-bars"),
  "vendor/three.module.js": () => beside("three.module.js", "three"),
  "vendor/three.core.js": () => beside("three.core.js", "three"),
  "vendor/OrbitControls.js": () => beside("../examples/jsm/controls/OrbitControls.js", "three"),
};

/** The package names that a browser module may import. */
export const VENDOR_MODULES: Record<string, string> = {
  "three": "vendor/three.module.js",
  "three/addons/controls/OrbitControls.js": "vendor/OrbitControls.js",
};

// Never called: being in the module graph is what makes Deno install these packages with the program.
const _installed = (): unknown[] => [import("chart.js"), import("chartjs-chart-error-bars"), import("three")];
