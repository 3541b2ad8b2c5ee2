/// <reference lib="dom" />
import { mountViewer } from "./mod.ts";

const main = document.querySelector("main")!;
try {
  const response = await fetch("data.json");
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const data = await response.json();
  main.replaceChildren();
  mountViewer(main, data);
} catch (error) {
  main.textContent = `The problem could not be shown. ${error}`;
}
