// Drawing part of a sheet as a table.
const PIXELS_A_CHARACTER = 7.4, ROW_HEADER_WIDTH = 52;
const JUSTIFY = { left: "flex-start", center: "center", right: "flex-end" };
const span = (first, last) => Array.from({ length: last - first + 1 }, (_, step) => first + step);
// Frozen rows and columns head every page of a long sheet.
const MOST_FROZEN = 30;
const withFrozen = (frozen, first, last) => [...span(1, Math.min(frozen, MOST_FROZEN, first - 1)), ...span(first, last)];
const columnWidth = (sheet, column) => Math.round(Math.max(sheet.widths[column] || 9, 2) * PIXELS_A_CHARACTER) + 6;

function drawTable(number, top, left, bottom, right) {
  const sheet = data.sheets[number], columns = withFrozen(sheet.frozenColumns, left, right);
  const hiddenRows = new Set(sheet.hiddenRows), hiddenColumns = new Set(sheet.hiddenColumns);
  const heading = (text, hidden) => element("th", hidden ? { className: "hidden", title: "Hidden in the workbook" } : {}, text);
  const merges = visibleMerges(sheet, top, left, bottom, right);
  const widths = [ROW_HEADER_WIDTH, ...columns.map((column) => columnWidth(sheet, column))];
  const body = element("tbody", {});
  for (const row of withFrozen(sheet.frozenRows, top, bottom)) {
    const line = element("tr", {}, heading(String(row), hiddenRows.has(row)));
    line.dataset.row = row;
    for (const column of columns) {
      const merge = merges.get(slot(row, column));
      if (merge !== null) line.append(drawCell([number, row, column], merge));
    }
    body.append(line);
  }
  const table = element(
    "table", { className: "grid" },
    element("colgroup", {}, ...widths.map((width) => element("col", { width }))),
    element("thead", {}, element("tr", {}, heading(""), ...columns.map((column) => heading(letters(column), hiddenColumns.has(column))))),
    body,
  );
  columns.forEach((column, at) => (table.tHead.rows[0].cells[at + 1].dataset.column = column));
  table.style.width = widths.reduce((sum, width) => sum + width) + "px";
  return table;
}

// The first cell of each merged area maps to its size, and the others to null. A merge that would hide a cell is undone.
function visibleMerges(sheet, top, left, bottom, right) {
  const merges = new Map();
  for (const area of sheet.merges) {
    if (area[0] < top || area[0] > bottom || area[1] < left || area[1] > right) continue;
    const rows = span(area[0], Math.min(area[2], bottom)), columns = span(area[1], Math.min(area[3], right));
    const [first, ...covered] = rows.flatMap((row) => columns.map((column) => slot(row, column)));
    if (merges.has(first) || covered.some((key) => merges.has(key) || sheet.at.get(key)?.[2])) continue;
    merges.set(first, { rowSpan: rows.length, colSpan: columns.length });
    for (const key of covered) merges.set(key, null);
  }
  return merges;
}

function drawCell(place, merge) {
  const box = element("td", merge ?? {}), cell = cellAt(place), worst = findingsAt(place)[0];
  box.dataset.cell = cellName(place[1], place[2]);
  box.dataset.column = place[2];
  if (worst) box.classList.add(worst.severity);
  if (!cell) return box;
  const [, , text, styleNumber, details] = cell, style = data.styles[styleNumber];
  if (details) box.classList.add(details.reads ? "derived" : "input");
  Object.assign(box.style, {
    color: style.colour,
    background: style.fill ?? "",
    fontSize: Math.min(style.size, 24) + "pt",
    fontWeight: style.bold ? "bold" : "",
    fontStyle: style.italic ? "italic" : "",
    textDecoration: style.underline ? "underline" : "",
    textAlign: style.align ?? "",
    verticalAlign: style.at_top ? "top" : "bottom",
    paddingLeft: style.align === "left" ? 3 + Math.min(style.indent, 15) * 9 + "px" : "",
    borderTop: style.rule_above ? "1px solid #444" : "",
    borderBottom: { single: "1px solid #444", double: "3px double #444" }[style.rule_below] ?? "",
  });
  if (!text) return box;
  const words = element("span", { className: style.wrap ? "wrapped" : "" }, text), line = element("div", {}, words);
  line.style.justifyContent = JUSTIFY[style.align];
  if (!style.wrap && !merge && style.align === "left") words.style.setProperty("--reach", roomToTheRight(place) + "px");
  if (!style.wrap && !merge && style.align !== "left" && hasNeighbour(place)) words.classList.add("fitted");
  box.append(line);
  return box;
}

// A figure that is too long for its column must not be drawn over the next one.
const hasNeighbour = ([sheet, row, column]) => Boolean(cellAt([sheet, row, column - 1])?.[2]);

// As in a spreadsheet, text runs on over empty cells, and stops at a filled one.
function roomToTheRight([number, row, column]) {
  const sheet = data.sheets[number];
  let room = columnWidth(sheet, column) - 6;
  for (let next = column + 1; next < column + 30 && !sheet.at.get(slot(row, next))?.[2]; next++) room += columnWidth(sheet, next);
  return room;
}
