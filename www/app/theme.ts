/** Light or dark. The system chooses, unless the reader has chosen the other; a browser may refuse to keep that. */

/** Holds `light` or `dark`. */
const KEY = "heapfold.theme.1";

const root = document.documentElement;

export function restoreTheme(): void {
  try {
    root.dataset.theme = localStorage.getItem(KEY) ?? "";
  } catch {
    // Without storage the system's choice stands.
  }
}

export function toggleTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (root.dataset.theme || system) === "dark" ? "light" : "dark";
  root.dataset.theme = theme === system ? "" : theme;
  try {
    if (theme === system) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, theme);
  } catch {
    // Without storage the choice lasts for this visit.
  }
}
