// @ts-check
// The theme, the tree's button and the diagrams' size. Runs before the page is painted.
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
   * A diagram shrinks to fit the page. Where that makes it hard to read, a button restores it.
   * @param {Element} diagram
   */
  function offerFullSize(diagram) {
    const LEGIBLE = 0.85;
    const button = document.createElement("button");
    Object.assign(button, { className: "enlarge", textContent: "Full size", ariaPressed: "false" });
    button.addEventListener("click", () => {
      button.ariaPressed = String(button.ariaPressed === "false");
      const frame = diagram.getBoundingClientRect();
      const subject = diagram.querySelector(".subject")?.getBoundingClientRect() ?? frame;
      diagram.scrollLeft += (subject.left + subject.right - frame.left - frame.right) / 2;
    });
    const width = diagram.querySelector("svg")?.width.baseVal.value ?? 0;
    const update = () => (button.hidden = diagram.clientWidth >= width * LEGIBLE);
    diagram.before(button);
    // Also when a folded diagram is opened.
    new ResizeObserver(update).observe(diagram);
    update();
  }

  withStorage((storage) => (root.dataset.theme = storage.getItem(THEME) ?? ""));
  addEventListener("DOMContentLoaded", () => {
    document.getElementById("theme")?.addEventListener("click", switchTheme);
    const expand = document.getElementById("expand");
    expand?.addEventListener("click", () => switchTree(expand));
    document.querySelectorAll(".diagram").forEach(offerFullSize);
  });
})();
