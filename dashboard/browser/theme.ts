/// <reference lib="dom" />
import { button } from "./dom.ts";

const STORAGE_KEY = "harrier-theme";

/** Storage throws where it is blocked, as in a mail client's preview; the choice then lasts for the visit. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Follows the system's theme until the reader picks one. Paper is always light. */
export function themeButton(onChange: () => void): HTMLButtonElement {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let picked = withStorage((storage) => storage.getItem(STORAGE_KEY));
  const isDark = (): boolean => picked ? picked === "dark" : system.matches;
  const apply = (dark: boolean): void => {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    toggle.textContent = dark ? "Light theme" : "Dark theme";
    onChange();
  };
  const toggle = button({ class: "theme" }, () => {
    const theme = picked = isDark() ? "light" : "dark";
    withStorage((storage) => storage.setItem(STORAGE_KEY, theme));
    apply(isDark());
  });
  system.addEventListener("change", () => apply(isDark()));
  addEventListener("beforeprint", () => apply(false));
  addEventListener("afterprint", () => apply(isDark()));
  apply(isDark());
  return toggle;
}

export interface Palette {
  surface: string;
  text: string;
  muted: string;
  border: string;
  font: string;
}

/** The stylesheet's colours, for drawing on a canvas. */
export function currentPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  const read = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  return {
    surface: read("surface"),
    text: read("text"),
    muted: read("muted"),
    border: read("border"),
    font: style.fontFamily,
  };
}
