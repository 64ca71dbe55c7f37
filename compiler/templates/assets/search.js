// @ts-check
// Instant search over the names that names.js lists.
"use strict";

/** @typedef {[name: string, kind: string, href: string]} Entry */

(() => {
  const MOST_SHOWN = 50;
  const NO_MATCH = Infinity;
  /** @type {Entry[]} */
  const entries = Reflect.get(window, "EXPRESS_NAMES");
  const input = /** @type {HTMLInputElement} */ (document.getElementById("search"));
  const results = /** @type {HTMLElement} */ (document.getElementById("results"));
  let selected = 0;

  /**
   * @param {string} name
   * @param {number} at
   * @returns {boolean}
   */
  function startsWord(name, at) {
    return at === 0 || /^([_.].|[^A-Z][A-Z])$/.test(name.slice(at - 1, at + 1));
  }

  /**
   * Lower is better: the whole name, the start of a word, anywhere, then the words' initials.
   * @param {string} name
   * @param {string} term in lower case
   * @returns {number}
   */
  function termCost(name, term) {
    const lower = name.toLowerCase();
    if (lower === term) return 0;
    let cost = NO_MATCH;
    for (let at = lower.indexOf(term); at >= 0; at = lower.indexOf(term, at + 1)) {
      cost = Math.min(cost, startsWord(name, at) ? 1 : 3);
    }
    if (cost !== NO_MATCH || term.length < 3) return cost;
    const initials = [...lower].filter((_, at) => startsWord(name, at));
    return initials.join("").includes(term) ? 5 : NO_MATCH;
  }

  /**
   * A member, `Owner.Name`, comes after declarations, and its owner's name alone does not find it.
   * @param {string} name
   * @param {string[]} terms
   * @returns {number}
   */
  function cost(name, terms) {
    const whole = terms.reduce((sum, term) => sum + termCost(name, term), 0);
    const dot = name.indexOf(".");
    if (dot < 0 || whole === NO_MATCH || terms.some((term) => term.includes("."))) return whole;
    const own = Math.min(...terms.map((term) => termCost(name.slice(dot + 1), term)));
    return whole + 0.5 + own;
  }

  /**
   * @param {string[]} terms
   * @returns {Entry[]}
   */
  function find(terms) {
    return entries
      .map((entry) => ({ entry, cost: cost(entry[0], terms) }))
      .filter((match) => match.cost !== NO_MATCH)
      .sort((a, b) => a.cost - b.cost || a.entry[0].length - b.entry[0].length)
      .slice(0, MOST_SHOWN)
      .map((match) => match.entry);
  }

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

  function update() {
    const terms = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    setOpen(terms.length > 0);
    if (terms.length === 0) return results.replaceChildren();
    const options = find(terms).map((entry, index) => option(entry, index, terms[0]));
    results.replaceChildren(...(options.length > 0 ? options : [element("p", "No name matches.")]));
    select(0);
  }

  input.addEventListener("input", update);
  input.addEventListener("focus", update);
  input.addEventListener("blur", () => setOpen(false));
  // The input keeps the focus, so that the list is still there when the click arrives.
  results.addEventListener("mousedown", (event) => event.preventDefault());
  results.addEventListener("click", () => input.blur());
  input.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown") select(selected + 1);
    else if (event.key === "ArrowUp") select(selected - 1);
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
