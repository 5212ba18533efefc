"use strict";
const collator = new Intl.Collator("en", { numeric: true });

for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");

    const compare = heading.classList.contains("number") ? (a, b) => (+a || 0) - (+b || 0) : collator.compare;
    const body = heading.closest("table").tBodies[0];
    const rows = Array.from(body.rows, (row) => [row.cells[heading.cellIndex].textContent, row]);
    rows.sort(([a], [b]) => sign * compare(a, b));
    body.replaceChildren(...rows.map(([, row]) => row));
  });
}

// Not every browser opens a folded section for a link into it.
for (const link of document.querySelectorAll("a")) {
  link.addEventListener("click", () => {
    document.querySelector(link.hash).closest("details")?.setAttribute("open", "");
  });
}
