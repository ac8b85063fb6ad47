// A button that saves a table. `read` gives its headings and lines; # marks a column of numbers.
function csvButton(name, read) {
  "use strict";

  const RANGE = /^(.+) \((.+) to (.+)\)$/;

  // Estimates and their bounds get a column each.
  function columns(heading, cells) {
    const title = heading.replace(/^#/, "");
    if (title === heading) return [[title, ...cells].map(asText)];
    const ranges = cells.map((cell) => RANGE.exec(cell));
    const ends = ranges.some(Boolean) ? ["", ", lower", ", upper"] : [""];
    return ends.map((end, i) => [asText(title + end), ...cells.map((cell, row) => asNumber(ranges[row]?.[i + 1] ?? (i ? "" : cell)))]);
  }

  function asNumber(cell) {
    const plain = cell.replaceAll(",", "").replace("−", "-").replace(/^\+|^–$/, "");
    return /^(-?\d+(\.\d+)?%?)?$/.test(plain) ? plain : asText(cell);
  }

  // A spreadsheet would run a cell that starts like a formula, and the apostrophe stops it.
  function asText(cell) {
    const isFormula = /^(\s*[-=+@＝＋－＠]|[\t\r\n])/.test(cell);
    return `"${isFormula ? "'" : ""}${cell.replaceAll('"', '""')}"`;
  }

  function save() {
    const [headings, lines] = read();
    const all = headings.flatMap((heading, i) => columns(heading, lines.map((line) => String(line[i] ?? ""))));
    const rows = all[0].map((_, row) => `${all.map((column) => column[row]).join(",")}\r\n`);
    // Excel takes a file for UTF-8 only if it starts with this mark.
    const href = URL.createObjectURL(new Blob(["\ufeff", ...rows], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: `${name}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  return Object.assign(document.createElement("button"), { className: "save", textContent: "Save as CSV", onclick: save });
}
