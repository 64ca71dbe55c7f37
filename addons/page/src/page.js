// @ts-check
"use strict";

/** @typedef {[?number, number, ?string, number]} Instance Number, entity, GlobalId, name. Texts are places in `texts`. */
/** @typedef {[?number, Instance, number, Instance[], number]} Row Line, instance, message, elements, whether it is known. */
/** @typedef {{status: string, requirement: string, title: string, notes: string[], rows: Row[]}} Section */
/** @typedef {[string, Section[]]} Model A name and its sections. */
/** @typedef {{typed: string, lower: string}} Word */

/** @type {(selector: string) => HTMLInputElement} */
const find = (selector) => /** @type {HTMLInputElement} */ (document.querySelector(selector));

/** @type {[string, [string, string][], string[], Model[]]} */
const [title, facts, texts, models] = JSON.parse(find("#data").textContent ?? "");
const lowerTexts = texts.map((text) => text.toLowerCase());
const WORST_FIRST = ["fail", "warning", "known", "pass", "info"];
const COLUMNS = ["Line", "Instance", "GlobalId", "Name", "In", "What is wrong"];
// Rows are made only when they are looked at, so their number does not slow the page.
const ROWS_AT_ONCE = 200;
const ELEMENTS_SHOWN = 3;
const OPEN_AT_FIRST = 3;
/**
 * The reader's choices, which outlive a change of the filter.
 * @type {Map<Section, boolean>}
 */
const isOpen = new Map();
/** @type {Map<Section, number>} */
const rowsShown = new Map();
/** @type {Map<Section, HTMLElement>} */
const onPage = new Map();
let isPrinting = false;

/** @type {(tag: string, content: (Node|string)[], style?: string) => HTMLElement} */
function make(tag, content, style = "") {
  const element = document.createElement(tag);
  element.className = style;
  content.forEach((part) => element.append(part));
  return element;
}

/** @type {(status: string, text?: string) => HTMLElement} */
const badge = (status, text = status) => make("span", [text], `status ${status}`);

/** @type {(number: number) => string} */
const spelled = (number) => number.toLocaleString("en");

/** @type {(cells: (Node|string)[]) => HTMLElement} */
const head = (cells) => make("thead", [make("tr", cells.map((cell) => make("th", [cell])))]);

/**
 * Each cell knows its column's name, for narrow windows.
 * @type {(cells: (Node|string)[][], labels: string[]) => HTMLElement}
 */
function tableRow(cells, labels) {
  return make("tr", cells.map((content, place) => {
    const cell = make("td", content.filter((part) => part !== ""));
    cell.dataset.label = labels[place];
    return cell;
  }));
}

/** @type {(content: Node|string, action: () => void) => HTMLElement} */
function link(content, action) {
  const anchor = make("a", [content]);
  anchor.setAttribute("href", "#controls");
  anchor.onclick = (event) => {
    event.preventDefault();
    action();
  };
  return anchor;
}

/** @type {(instance: Instance) => string} */
const label = ([number, entity]) => (number === null ? "" : `#${number} ${texts[entity]}`);

/** @type {(row: Row) => HTMLElement} */
function faultRow([line, own, message, elements, isKnown]) {
  const owners = elements.map((one) => make("div", [`${label(one)} ${texts[one[3]]} `, make("code", [one[2] ?? ""])]));
  if (owners.length > ELEMENTS_SHOWN) {
    const rest = owners.splice(ELEMENTS_SHOWN - 1);
    const more = link(`and ${rest.length} more`, () => more.replaceWith(...rest));
    owners.push(...(isPrinting ? rest : [more]));
  }
  const words = [isKnown ? badge("known") : "", texts[message]];
  return tableRow([[`${line ?? ""}`], [label(own)], [own[2] ?? ""], [texts[own[3]]], owners, words], COLUMNS);
}

/** @type {(section: Section, rows: Row[]) => HTMLElement[]} */
function table(section, rows) {
  const body = make("tbody", []);
  const more = make("button", []);
  /** @type {(count: number) => void} */
  const growTo = (count) => {
    rows.slice(body.childElementCount, count).forEach((row) => body.append(faultRow(row)));
    more.textContent = `Show more of the other ${spelled(rows.length - body.childElementCount)}`;
    more.hidden = body.childElementCount === rows.length;
  };
  more.onclick = () => {
    growTo(body.childElementCount + ROWS_AT_ONCE);
    rowsShown.set(section, body.childElementCount);
  };
  growTo(isPrinting ? rows.length : Math.max(ROWS_AT_ONCE, rowsShown.get(section) ?? 0));
  return [make("table", [head(COLUMNS), body], "stacking"), more];
}

/** @type {(section: Section, rows: Row[], opensUnasked: boolean) => HTMLElement} */
function sectionElement(section, rows, opensUnasked) {
  const share = rows.length < section.rows.length ? ` – ${spelled(rows.length)} found by the filter` : "";
  const summary = make("summary", [badge(section.status), section.title + share]);
  const details = make("details", [summary]);
  const fill = () => {
    if (details.childElementCount > 1) return;
    section.notes.forEach((note) => details.append(make("p", [note], "note")));
    if (rows.length > 0) details.append(...table(section, rows));
  };
  summary.onclick = () => {
    isOpen.set(section, !details.hasAttribute("open"));
    fill();
  };
  // The browser's own search opens a section without a click.
  details.ontoggle = fill;
  if (details.toggleAttribute("open", isPrinting || (isOpen.get(section) ?? opensUnasked))) fill();
  onPage.set(section, details);
  return details;
}

/**
 * A GlobalId is matched with its letter case, and all else without.
 * @type {(instance: Instance, word: Word) => boolean}
 */
function isNamed([number, entity, id, name], { typed, lower }) {
  return typed === `#${number}` || Boolean(id?.includes(typed)) || [entity, name].some((text) => lowerTexts[text].includes(lower));
}

/** @type {(row: Row, word: Word) => boolean} */
function matches([, own, message, elements], word) {
  return isNamed(own, word) || lowerTexts[message].includes(word.lower) || elements.some((one) => isNamed(one, word));
}

function show() {
  const filter = find("#filter").value.trim();
  const words = filter.split(/\s+/).filter(Boolean).map((typed) => ({ typed, lower: typed.toLowerCase() }));
  const chosen = find("#model").value;
  const page = document.createDocumentFragment();
  let count = 0;
  onPage.clear();
  models.forEach(([name, sections], place) => {
    if (chosen !== "" && chosen !== `${place}`) return;
    const parts = [];
    for (const section of sections) {
      const own = [name, section.title, ...section.notes].join("\n").toLowerCase();
      const left = words.filter((word) => !own.includes(word.lower));
      const rows = section.rows.filter((row) => left.every((word) => matches(row, word)));
      if ((section.status === "pass" && !find("#all").checked) || (rows.length === 0 && left.length > 0)) continue;
      count += rows.length;
      parts.push(sectionElement(section, rows, section.status !== "info" && onPage.size < OPEN_AT_FIRST));
    }
    if (parts.length === 0 && words.length === 0) parts.push(make("p", ["Nothing is wrong with this model."]));
    if (parts.length > 0) page.append(make("section", [make("h2", [name]), ...parts]));
  });
  find("main").replaceChildren(page.hasChildNodes() ? page : make("p", ["The filter finds nothing."]));
  find("#count").textContent = `${spelled(count)} listed`;
  find("#selection").textContent = filter === "" ? "" : `Only what the filter "${filter}" finds is listed.`;
}

/**
 * Shows one model alone, and perhaps one of its sections.
 * @type {(place: number, section: Section|undefined) => void}
 */
function goTo(place, section) {
  find("#model").value = `${place}`;
  find("#filter").value = "";
  if (section) isOpen.set(section, true);
  if (section?.status === "pass") find("#all").checked = true;
  show();
  ((section && onPage.get(section)) ?? find("#controls")).scrollIntoView();
}

function fillSummary() {
  const labels = [...document.querySelectorAll("#summary th")].map((cell) => cell.textContent ?? "");
  models.forEach(([name, sections], place) => {
    const counts = ["fail", "warning", "pass"].map((status) => sections.filter((one) => one.status === status).length);
    const faults = sections.reduce((sum, section) => sum + section.rows.filter((row) => !row[4]).length, 0);
    const numbers = [...counts, faults].map((number) => [spelled(number)]);
    const cells = [[link(name, () => goTo(place, undefined))], [badge(sections[0]?.status ?? "info")], ...numbers];
    find("#summary tbody").append(tableRow(cells, labels));
    const option = make("option", [name]);
    option.setAttribute("value", `${place}`);
    find("#model").append(option);
  });
  find("#model").hidden = models.length < 2;
}

/** A row for each requirement, the worst first, and a column for each model. */
function fillOverview() {
  /** @type {Map<string, Node[][]>} */
  const rows = new Map();
  const all = models.flatMap(([, sections], place) => sections.map((section) => ({ section, place })));
  all.sort((a, b) => WORST_FIRST.indexOf(a.section.status) - WORST_FIRST.indexOf(b.section.status));
  for (const { section, place } of all) {
    const cells = rows.get(section.requirement) ?? models.map(() => []);
    const text = section.rows.length > 0 ? `${section.status} ${spelled(section.rows.length)}` : section.status;
    cells[place].push(link(badge(section.status, text), () => goTo(place, section)));
    rows.set(section.requirement, cells);
  }
  const names = ["Requirement", ...models.map(([name]) => name)];
  const body = make("tbody", [...rows].map(([requirement, cells]) => tableRow([[requirement], ...cells], names)));
  find("#overview").append(make("table", [head(names), body], "stacking"));
  find("#overview").toggleAttribute("open", rows.size <= 12);
}

document.title = find("h1").textContent = title;
for (const name of new Set(facts.map(([name]) => name))) {
  const values = facts.filter((fact) => fact[0] === name).map(([, value]) => make("dd", [value]));
  find("#facts").append(make("dt", [name]), ...values);
}
for (const [, sections] of models) {
  sections.sort((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status));
}
fillSummary();
fillOverview();
find("#filter").oninput = find("#all").onchange = find("#model").onchange = show;
for (const event of ["beforeprint", "afterprint"]) {
  window.addEventListener(event, () => {
    isPrinting = event === "beforeprint";
    show();
  });
}
show();
