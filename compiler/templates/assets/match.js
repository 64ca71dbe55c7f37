// @ts-check
// Finds and ranks the names that fit a query. search.js shows them.
"use strict";

/** @typedef {[name: string, kind: string, href: string]} Entry */

/**
 * @param {Entry[]} entries
 * @param {string} hierarchy a line for each entity: its name, then its supertypes'
 * @returns {(query: string) => {found: Entry[], isGuess: boolean}}
 */
function makeFinder(entries, hierarchy) {
  const NO_MATCH = Infinity;
  const LONGEST_GUESSED = 64;
  /** @type {Record<string, string>} */
  const PLAIN = { ß: "ss", ø: "o", æ: "ae", œ: "oe", ł: "l", đ: "d", ı: "i" };
  /** @type {Record<string, string>} */
  const TWO_LETTERS = { ä: "ae", ö: "oe", ü: "ue", ø: "oe", å: "aa" };

  /** @type {(text: string, letters: Record<string, string>) => string} */
  const replaced = (text, letters) => text.replace(/[^ -~]/g, (letter) => letters[letter.toLowerCase()] ?? letter);

  /** @type {(text: string) => string} */
  const withoutAccents = (text) => replaced(text.normalize("NFD").replace(/[\u0300-\u036f]/g, ""), PLAIN);

  // `Stütze` is typed as `Stutze` or `Stuetze` where the keyboard lacks the letter.
  const spelled = entries.map((entry) => {
    const name = entry[0];
    const spellings = /^[ -~]*$/.test(name) ? [name] : [name, replaced(name.normalize(), TWO_LETTERS)].map(withoutAccents);
    return { entry, spellings };
  });
  const lines = hierarchy.split("\n").map((line) => line.split(" "));
  const supertypes = new Map(lines.map(([name, ...above]) => [name, above]));

  /** @type {(name: string, at: number) => boolean} */
  const startsWord = (name, at) => at === 0 || /^([_. ].|[^A-Z][A-Z])$/.test(name.slice(at - 1, at + 1));

  /**
   * Lower is better: the whole name, the start of a word, anywhere, then the words' initials.
   * @param {string} name
   * @param {string} term in lower case
   * @returns {number}
   */
  function exactCost(name, term) {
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
   * The fewest edits that make the term a part of the name; swapping two letters is one.
   * @param {string} name
   * @param {string} term in lower case
   * @returns {number}
   */
  function typoCost(name, term) {
    const allowed = term.length < 4 || term.length > LONGEST_GUESSED ? 0 : term.length < 8 ? 1 : 2;
    const lower = name.toLowerCase();
    if (lower.includes(term)) return 0;
    if (allowed === 0 || lower.length < term.length - allowed) return NO_MATCH;
    let last = Array.from({ length: term.length + 1 }, (_, at) => at);
    let [before, row] = [last.slice(), last.slice()];
    let fewest = NO_MATCH;
    for (let i = 0; i < lower.length; i++) {
      for (let j = 0; j < term.length; j++) {
        const isSwap = i > 0 && j > 0 && lower[i] === term[j - 1] && lower[i - 1] === term[j];
        const replacing = last[j] + (lower[i] === term[j] ? 0 : 1);
        row[j + 1] = Math.min(replacing, last[j + 1] + 1, row[j] + 1, isSwap ? before[j - 1] + 1 : NO_MATCH);
      }
      fewest = Math.min(fewest, row[term.length]);
      [before, last, row] = [last, row, before];
    }
    return fewest <= allowed ? fewest : NO_MATCH;
  }

  /**
   * A member, `Owner.Name`, comes after declarations, and its owner's name alone does not find it.
   * @param {string} name
   * @param {string[]} terms
   * @param {typeof exactCost} termCost
   * @returns {number}
   */
  function cost(name, terms, termCost) {
    const whole = terms.reduce((sum, term) => (sum === NO_MATCH ? sum : sum + termCost(name, term)), 0);
    const dot = name.indexOf(".");
    if (dot < 0 || whole === NO_MATCH || terms.some((term) => term.includes("."))) return whole;
    const own = Math.min(...terms.map((term) => termCost(name.slice(dot + 1), term)));
    return whole + 0.5 + own;
  }

  /**
   * The attributes and rules that an entity inherits, under its own name. `Column` will do for `IfcColumn`.
   * @param {string[]} terms such as `ifccolumn.globalid`, or the same as two words
   * @returns {typeof spelled}
   */
  function inherited(terms) {
    const [owner, member] = terms.join(".").split(".");
    if (member === undefined || owner === "") return [];
    const ends = [...supertypes.keys()].filter((name) => name.toLowerCase().endsWith(owner));
    const [heir] = ends.sort((a, b) => a.length - b.length);
    const ancestors = new Set(supertypes.get(heir));
    for (const name of ancestors) supertypes.get(name)?.forEach((above) => ancestors.add(above));
    return entries.flatMap(([name, kind, href]) => {
      const [declarer, own] = name.split(".");
      if (own === undefined || !ancestors.has(declarer)) return [];
      const path = `${heir}.${own}`;
      return [{ entry: /** @type {Entry} */ ([path, `${kind} of ${declarer}`, href]), spellings: [path] }];
    });
  }

  return (query) => {
    const terms = withoutAccents(query).toLowerCase().split(/\s+/).filter(Boolean);
    const candidates = spelled.concat(inherited(terms));
    /** @type {(termCost: typeof exactCost) => Entry[]} */
    const rank = (termCost) =>
      candidates
        .map(({ entry, spellings }) => ({ entry, cost: Math.min(...spellings.map((name) => cost(name, terms, termCost))) }))
        .filter((match) => match.cost !== NO_MATCH)
        .sort((a, b) => a.cost - b.cost || a.entry[0].length - b.entry[0].length)
        .map((match) => match.entry);
    const found = rank(exactCost);
    return found.length > 0 ? { found, isGuess: false } : { found: rank(typoCost), isGuess: true };
  };
}
