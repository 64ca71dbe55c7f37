// @ts-check
// The theme, the tree's button and the diagrams' first position. Runs before the page is painted.
"use strict";

(() => {
  const root = document.documentElement;
  const THEME = "expressc-theme";
  root.classList.add("has-script");

  /**
   * Browsers may refuse storage to file:// pages; the choice then lasts for this page.
   * @param {(storage: Storage) => void} use
   */
  function withStorage(use) {
    try {
      use(localStorage);
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
    }
  }

  function switchTheme() {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const theme = (root.dataset.theme || system) === "dark" ? "light" : "dark";
    root.dataset.theme = theme;
    withStorage((storage) => storage.setItem(THEME, theme === system ? "" : theme));
  }

  /** @param {HTMLElement} button */
  function switchTree(button) {
    const open = button.toggleAttribute("data-expanded");
    for (const branch of document.querySelectorAll(".tree details")) {
      branch.toggleAttribute("open", open);
    }
    button.textContent = open ? "Collapse all" : "Expand all";
  }

  /**
   * A diagram wider than the screen starts with its subject in view.
   * @param {Element} diagram
   */
  function scrollToSubject(diagram) {
    const subject = diagram.querySelector(".subject")?.getBoundingClientRect();
    if (!subject) return;
    const frame = diagram.getBoundingClientRect();
    diagram.scrollLeft += (subject.left + subject.right - frame.left - frame.right) / 2;
  }

  withStorage((storage) => (root.dataset.theme = storage.getItem(THEME) ?? ""));
  addEventListener("DOMContentLoaded", () => {
    document.getElementById("theme")?.addEventListener("click", switchTheme);
    const expand = document.getElementById("expand");
    expand?.addEventListener("click", () => switchTree(expand));
    document.querySelectorAll(".diagram").forEach(scrollToSubject);
  });
})();
