// @ts-check
"use strict";

/** @typedef {[?number, ?number, number, ?string, number, number]} Row Line, instance, entity, GlobalId, name, message. */
/** @typedef {{status: string, title: string, notes: string[], rows: Row[]}} Section */
/** @typedef {[string, Section[]]} Model A file and its sections. */

/** @type {(selector: string) => HTMLInputElement} */
const find = (selector) => /** @type {HTMLInputElement} */ (document.querySelector(selector));

/** @type {[string, string[], Model[]]} */
const [title, texts, models] = JSON.parse(find("#data").textContent ?? "");
const lowerTexts = texts.map((text) => text.toLowerCase());
const WORST_FIRST = ["fail", "warning", "pass", "info"];
// Rows are made only when they are looked at, so their number does not slow the page.
const ROWS_AT_ONCE = 200;

/** @type {(tag: string, content: (Node|string)[], style?: string) => HTMLElement} */
function make(tag, content, style = "") {
  const element = document.createElement(tag);
  element.className = style;
  content.forEach((part) => element.append(part));
  return element;
}

/** @type {(status: string) => HTMLElement} */
const badge = (status) => make("span", [status], `status ${status}`);

/** @type {(tag: string, cells: (Node|string)[]) => HTMLElement} */
const tableRow = (tag, cells) => make("tr", cells.map((cell) => make(tag, [cell])));

/** @type {(rows: Row[]) => HTMLElement[]} */
function table(rows) {
  const body = make("tbody", []);
  const more = make("button", []);
  more.onclick = () => {
    const shown = body.childElementCount;
    for (const [line, number, entity, id, name, message] of rows.slice(shown, shown + ROWS_AT_ONCE)) {
      const element = number === null ? "" : `#${number} ${texts[entity]}`;
      body.append(tableRow("td", [`${line ?? ""}`, element, id ?? "", texts[name], texts[message]]));
    }
    more.textContent = `Show more of the other ${(rows.length - body.childElementCount).toLocaleString("en")}`;
    more.hidden = body.childElementCount === rows.length;
  };
  more.click();
  const head = make("thead", [tableRow("th", ["Line", "Element", "GlobalId", "Name", "What is wrong"])]);
  return [make("table", [head, body]), more];
}

/** @type {(section: Section, rows: Row[], isOpen: boolean) => HTMLElement} */
function sectionElement(section, rows, isOpen) {
  const share = rows.length < section.rows.length ? ` – ${rows.length} found by the filter` : "";
  const details = make("details", [make("summary", [badge(section.status), section.title + share])]);
  const fill = () => {
    if (details.childElementCount > 1) return;
    section.notes.forEach((note) => details.append(make("p", [note], "note")));
    if (rows.length > 0) details.append(...table(rows));
  };
  details.addEventListener("toggle", fill);
  details.toggleAttribute("open", isOpen);
  if (isOpen) fill();
  return details;
}

/** @type {(section: Section, words: string[]) => Row[]} */
function matchingRows(section, words) {
  const left = words.filter((word) => !section.title.toLowerCase().includes(word));
  return section.rows.filter(([, number, entity, id, name, message]) =>
    left.every((word) =>
      word === `#${number}` || id?.toLowerCase().includes(word) ||
      [entity, name, message].some((text) => lowerTexts[text].includes(word))));
}

function show() {
  const words = find("#filter").value.toLowerCase().split(/\s+/).filter(Boolean);
  const page = document.createDocumentFragment();
  let [count, opened] = [0, 0];
  for (const [file, sections] of models) {
    const parts = [];
    for (const section of sections) {
      const rows = matchingRows(section, words);
      const isNamed = words.every((word) => section.title.toLowerCase().includes(word));
      if ((section.status === "pass" && !find("#all").checked) || (rows.length === 0 && !isNamed)) continue;
      count += rows.length;
      parts.push(sectionElement(section, rows, section.status !== "info" && opened++ < 3));
    }
    if (parts.length > 0) page.append(make("section", [make("h2", [file]), ...parts]));
  }
  find("main").replaceChildren(page);
  find("#count").textContent = `${count.toLocaleString("en")} listed`;
}

document.title = find("h1").textContent = title;
for (const [file, sections] of models) {
  sections.sort((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status));
  const counts = WORST_FIRST.slice(0, 3).map((status) => sections.filter((one) => one.status === status).length);
  const faults = sections.reduce((sum, section) => sum + section.rows.length, 0);
  const numbers = [...counts, faults].map((number) => number.toLocaleString("en"));
  find("#summary tbody").append(tableRow("td", [file, badge(sections[0]?.status ?? "info"), ...numbers]));
}
find("#filter").oninput = find("#all").onchange = show;
show();
