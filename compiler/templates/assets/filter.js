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
    subject: (row.querySelector("a")?.textContent ?? "").toLowerCase(),
    verdicts: Array.from(row.querySelectorAll(".verdict"), (cell) => cell.textContent ?? ""),
  }));

  /** @param {HTMLFormElement} form */
  function apply(form) {
    const chosen = new FormData(form);
    const [party, action, words] = ["party", "action", "words"].map((name) => String(chosen.get(name)));
    const terms = words.toLowerCase().split(/\s+/);
    const wanted = chosen.getAll("verdict");
    const counts = WORST_FIRST.map(() => 0);
    for (const { row, subject, verdicts } of changes) {
      const judged = party === "" ? verdicts : [verdicts[Number(party)]];
      const worst = WORST_FIRST.findIndex((verdict) => judged.includes(verdict));
      const matches =
        (action === "" || row.dataset.action === action) && terms.every((term) => subject.includes(term));
      if (matches) counts[worst] += 1;
      row.hidden = !(matches && wanted.includes(WORST_FIRST[worst]));
    }
    form.querySelectorAll(".count").forEach((count, at) => (count.textContent = String(counts[at])));
    const shown = changes.filter(({ row }) => !row.hidden).length;
    form.querySelector("output")?.replaceChildren(`${shown} of ${changes.length} shown`);
  }

  form.addEventListener("input", () => apply(form));
  form.addEventListener("submit", (event) => event.preventDefault());
  // Also after Back, when the browser has restored the form.
  addEventListener("pageshow", () => apply(form));
})();
