export { BasicPlatform, Chart, registerables } from "npm:chart.js@4.6.3";
export { PointWithErrorBar, ScatterWithErrorBarsController } from "npm:chartjs-chart-error-bars@4.4.5";
