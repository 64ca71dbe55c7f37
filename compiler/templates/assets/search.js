// @ts-check
// Instant search over the names that names.js lists.
"use strict";

(() => {
  const SHOWN_AT_ONCE = 50;
  const input = /** @type {HTMLInputElement} */ (document.getElementById("search"));
  const results = /** @type {HTMLElement} */ (document.getElementById("results"));
  /** @type {ReturnType<typeof makeFinder> | undefined} */
  let find;
  let selected = 0;
  let isLoading = true;
  let wantsFirst = false;

  /**
   * @template {keyof HTMLElementTagNameMap} Tag
   * @param {Tag} tag
   * @param {(Node | string)[]} children
   * @returns {HTMLElementTagNameMap[Tag]}
   */
  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  /**
   * @param {Entry} entry
   * @param {number} index
   * @param {string} term to mark in the name
   * @returns {HTMLAnchorElement}
   */
  function option([name, kind, href], index, term) {
    const start = name.toLowerCase().lastIndexOf(term);
    const end = start + term.length;
    const parts =
      start < 0 ? [name] : [name.slice(0, start), element("b", name.slice(start, end)), name.slice(end)];
    const link = element("a", element("span", ...parts), element("small", kind));
    return Object.assign(link, { href, id: `result-${index}`, role: "option", tabIndex: -1 });
  }

  /** @param {number} index wraps around */
  function select(index) {
    const options = results.querySelectorAll("a");
    if (options.length === 0) return input.removeAttribute("aria-activedescendant");
    selected = (index + options.length) % options.length;
    options.forEach((link, at) => (link.ariaSelected = String(at === selected)));
    input.setAttribute("aria-activedescendant", options[selected].id);
    options[selected].scrollIntoView({ block: "nearest" });
  }

  /** @param {boolean} open */
  function setOpen(open) {
    results.hidden = !open;
    input.ariaExpanded = String(open);
  }

  /** @param {number} most how many to list */
  function update(most) {
    const query = input.value.trim();
    setOpen(query !== "");
    if (query === "") return results.replaceChildren();
    const entries = Reflect.get(window, "EXPRESS_NAMES");
    if (!entries) return results.replaceChildren(element("p", isLoading ? "Loading the names…" : "The names could not be loaded."));
    find ??= makeFinder(entries, Reflect.get(window, "EXPRESS_SUPERTYPES"));
    const { found, isGuess } = find(query);
    const [term] = query.toLowerCase().split(/\s+/);
    results.replaceChildren(...found.slice(0, most).map((entry, index) => option(entry, index, term)));
    if (isGuess) results.prepend(element("p", found.length > 0 ? "No name matches. These are near:" : "No name matches."));
    if (found.length > most) {
      const more = element("button", "Show more");
      more.addEventListener("click", () => {
        update(most * 4);
        select(most);
      });
      results.append(element("p", `${most} of ${found.length.toLocaleString("en")} shown`, more));
    }
    select(0);
  }

  /** Searches for what is in the box, which may have been typed before this script or the names had loaded. */
  function catchUp() {
    if (document.activeElement === input) update(SHOWN_AT_ONCE);
    if (wantsFirst) results.querySelector("a")?.click();
  }

  catchUp();
  addEventListener("DOMContentLoaded", () => {
    isLoading = false;
    catchUp();
  });
  input.addEventListener("input", () => {
    wantsFirst = false;
    update(SHOWN_AT_ONCE);
  });
  input.addEventListener("focus", () => update(SHOWN_AT_ONCE));
  input.addEventListener("blur", () => setOpen(false));
  // The input keeps the focus, so that the list is still there when the click arrives.
  results.addEventListener("mousedown", (event) => event.preventDefault());
  results.addEventListener("click", ({ target }) => {
    if (target instanceof Element && target.closest("a")) input.blur();
  });
  input.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown") select(selected + 1);
    else if (event.key === "ArrowUp") select(selected - 1);
    else if (event.key === "Enter" && isLoading) wantsFirst = true;
    else if (event.key === "Enter") results.querySelectorAll("a")[selected]?.click();
    else if (event.key === "Escape") input.blur();
    else return;
    event.preventDefault();
  });
  addEventListener("keydown", (event) => {
    const isTyping = document.activeElement?.matches("input[type=search], select");
    const isShortcut = event.ctrlKey || event.metaKey ? event.key === "k" : event.key === "/" && !isTyping;
    if (!isShortcut) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
})();
