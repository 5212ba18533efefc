"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const motifs = data.motifs.map(([name, description, genomes], column) => ({ name, description, genomes, column }));
let highest = 1;
// `cells` has a motif's column and its count, in turns.
const genomes = data.genomes.map(([name, result, error, cells]) => {
  let hits = 0;
  for (let at = 1; at < cells.length; at += 2) {
    hits += cells[at];
    highest = Math.max(highest, cells[at]);
  }
  return { name, result, error, cells, hits };
});
const collator = new Intl.Collator("en", { numeric: true });
const spelled = (number) => number.toLocaleString("en");
let sortedBy = null, sign = 1;

function countOf({ cells }, column) {
  for (let at = 0; at < cells.length; at += 2) if (cells[at] === column) return cells[at + 1];
  return 0;
}

function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// Gives a function that gives the page of items to show.
function pager(id, filterId, items, size) {
  const [back, on, output] = document.getElementById(id).children;
  const filter = document.getElementById(filterId);
  let first = 0;
  back.onclick = () => { first -= size; draw(); };
  on.onclick = () => { first += size; draw(); };
  filter.oninput = () => { first = 0; draw(); };
  return (rewinds) => {
    if (rewinds) first = 0;
    const word = filter.value.trim().toLowerCase();
    const all = items.filter((it) => `${it.name} ${it.description ?? ""}`.toLowerCase().includes(word));
    const page = all.slice(first, first + size);
    back.disabled = !first;
    on.disabled = first + size >= all.length;
    output.textContent = all.length
      ? `${spelled(first + 1)}\u2013${spelled(first + page.length)} of ${spelled(all.length)} ${filterId}`
      : `no ${filterId}`;
    return page;
  };
}
const shownGenomes = pager("rows", "genomes", genomes, 100);
const shownMotifs = pager("columns", "motifs", motifs, 60);

function heading(row, text, key, valueOf, properties) {
  const cell = add(row, "th", properties);
  add(cell, "button", { textContent: text });
  if (sortedBy === key) cell.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  cell.onclick = () => {
    sign = sortedBy === key ? -sign : valueOf ? -1 : 1;
    sortedBy = key;
    if (valueOf) for (const genome of genomes) genome.value = valueOf(genome);
    genomes.sort((a, b) => sign * (valueOf ? a.value - b.value : collator.compare(a.name, b.name)));
    draw(true);
  };
}

function draw(rewinds) {
  const table = document.getElementById("map"), columns = shownMotifs();
  table.replaceChildren();
  const head = table.createTHead().insertRow(), body = table.createTBody();
  heading(head, "Genome", "name");
  heading(head, "Hits", "hits", (it) => it.hits, { className: "number" });
  for (const { name, description, genomes, column } of columns) {
    const title = `${name} ${description}\nin ${spelled(genomes)} of the genomes`;
    heading(head, name, column, (it) => countOf(it, column), { className: "motif", title });
  }
  for (const genome of shownGenomes(rewinds)) {
    const row = body.insertRow(), label = add(row, "td", { title: genome.name });
    if (genome.error) {
      label.textContent = genome.name;
      add(row, "td", { className: "failed", textContent: "failed", title: genome.error, colSpan: columns.length + 1 });
      continue;
    }
    add(label, "a", { textContent: genome.name, href: `${data.folder}/${encodeURIComponent(genome.result)}` });
    add(row, "td", { className: "number", textContent: spelled(genome.hits) });
    for (const { name, column } of columns) {
      const count = countOf(genome, column);
      const cell = add(row, "td", { className: "cell", textContent: count || "", title: `${genome.name}\n${name}: ${count}` });
      if (!count) continue;
      // On a logarithmic scale, so that one hit shows beside thousands.
      const lightness = 88 - 58 * Math.log(count) / Math.log(Math.max(highest, 4));
      cell.style.background = `hsl(217 70% ${lightness}%)`;
      if (lightness < 58) cell.style.color = "#fff";
    }
  }
}
draw();
