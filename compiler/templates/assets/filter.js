// @ts-check
// Filters the table of changes by verdict, action and name.
"use strict";

(() => {
  const form = document.querySelector("form");
  if (!form) return;
  const WORST_FIRST = ["breaking", "review", "compatible"];
  /** @type {NodeListOf<HTMLTableRowElement>} */
  const rows = document.querySelectorAll("table.changes > tbody > tr");
  const changes = Array.from(rows, (row) => ({
    row,
    // The subject, the message, the code and the entities that are affected.
    names: Array.from(row.cells[1].querySelectorAll("a, p, pre"), (part) => part.textContent).join(" ").toLowerCase(),
    verdicts: Array.from(row.querySelectorAll(".verdict"), (cell) => cell.textContent ?? ""),
  }));

  /** @param {HTMLFormElement} form */
  function apply(form) {
    const chosen = new FormData(form);
    const [party, action, words] = ["party", "action", "words"].map((name) => String(chosen.get(name)));
    const terms = words.toLowerCase().split(/\s+/);
    const wanted = chosen.getAll("verdict");
    const counts = WORST_FIRST.map(() => 0);
    for (const { row, names, verdicts } of changes) {
      const judged = party === "" ? verdicts : [verdicts[Number(party)]];
      const worst = WORST_FIRST.findIndex((verdict) => judged.includes(verdict));
      const matches =
        (action === "" || row.dataset.action === action) && terms.every((term) => names.includes(term));
      if (matches) counts[worst] += 1;
      row.hidden = !(matches && wanted.includes(WORST_FIRST[worst]));
    }
    form.querySelectorAll(".count").forEach((count, at) => (count.textContent = String(counts[at])));
    const shown = changes.filter(({ row }) => !row.hidden).length;
    form.querySelector("output")?.replaceChildren(`${shown} of ${changes.length} shown`);
  }

  const fields = /** @type {HTMLInputElement[]} */ (Array.from(form.querySelectorAll("select, [name=words]")));
  const boxes = /** @type {HTMLInputElement[]} */ (Array.from(form.querySelectorAll("[name=verdict]")));

  /** Puts what differs from the default into the address, so that it can be sent or bookmarked. */
  function save() {
    const state = new URLSearchParams();
    for (const field of fields) if (field.value !== "") state.set(field.name, field.value);
    for (const box of boxes) if (!box.checked) state.append("hide", box.value);
    history.replaceState(null, "", `#${state}`);
  }

  /** @param {HTMLFormElement} form */
  function restore(form) {
    // An anchor such as the skip link's says nothing of the filter.
    if (location.hash === "" || location.hash.includes("=")) {
      const state = new URLSearchParams(location.hash.slice(1));
      for (const field of fields) {
        field.value = state.get(field.name) ?? "";
        if (field instanceof HTMLSelectElement && field.selectedIndex < 0) field.value = "";
      }
      for (const box of boxes) box.checked = !state.getAll("hide").includes(box.value);
    }
    apply(form);
  }

  form.addEventListener("input", () => {
    apply(form);
    save();
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("hashchange", () => restore(form));
  // Also after Back, when the browser has restored the form.
  addEventListener("pageshow", () => (location.hash === "" ? apply(form) : restore(form)));
})();
