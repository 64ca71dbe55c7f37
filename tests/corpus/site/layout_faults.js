// @ts-check
// Evaluates to what overlaps or is cut off on the open page, as the browser has laid it out.
(() => {
  /** @type {string[]} */
  const faults = [];

  /** @type {(a: DOMRect, b: DOMRect) => boolean} */
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.5;

  /** @type {(outer: DOMRect, inner: DOMRect) => boolean} */
  const holds = (outer, inner) =>
    outer.left <= inner.left && inner.right <= outer.right && outer.top <= inner.top && inner.bottom <= outer.bottom;

  /** @type {(element: SVGGraphicsElement) => DOMRect} */
  const area = (element) => DOMRect.fromRect(element.getBBox());

  /** @type {(line: SVGPathElement) => DOMRect[]} */
  const dots = (line) =>
    Array.from({ length: line.getTotalLength() / 6 }, (_, step) => {
      const { x, y } = line.getPointAtLength(step * 6);
      return new DOMRect(x - 0.4, y - 0.4, 0.8, 0.8);
    });

  for (const svg of document.querySelectorAll("svg")) {
    const parts = [...svg.querySelectorAll("rect"), ...svg.querySelectorAll("text")]
      .filter((part) => part.matches("rect, .label"))
      .map((part) => ({ box: area(part), name: part.textContent || part.parentElement?.textContent }));
    const lines = [...svg.querySelectorAll("path")].filter((path) => path.matches(".line")).flatMap(dots);
    parts.forEach(({ box, name }, index) => {
      if (!holds(DOMRect.fromRect(svg.viewBox.baseVal), box)) faults.push(`${name} is cut off`);
      if (lines.some((dot) => overlap(box, dot))) faults.push(`a line crosses ${name}`);
      for (const other of parts.slice(0, index)) {
        if (overlap(box, other.box)) faults.push(`${name} overlaps ${other.name}`);
      }
    });
    for (const text of svg.querySelectorAll("text")) {
      const box = text.closest(".node")?.querySelector("rect");
      if (box && !holds(area(box), area(text))) faults.push(`${text.textContent} leaves its box`);
    }
  }

  for (const element of document.querySelectorAll("html, .diagram, h1, pre, li, tbody td, tbody th")) {
    if (element.scrollWidth > element.clientWidth + 1) {
      faults.push(`${element.tagName} overflows: ${element.textContent?.slice(0, 60)}`);
    }
  }
  return faults;
})();
