// The sheet as it was understood.

import { button, byId, field, make, PAGE_ROWS, pager } from "./dom.js";
import { inputs } from "./question.js";

const MOST_COLUMNS = 100;
let page = 0;

/**
 * @param {number} column
 * @returns {string}
 */
function lettersOf(column) {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : lettersOf(Math.floor(column / 26) - 1) + last;
}

/**
 * @param {Sheet} sheet
 * @param {Column} column
 * @param {number} index
 */
function roleMenu(sheet, { heading, role, unit, meaning }, index) {
  const chosen = inputs.roles.get(heading);
  const menu = make("select", { id: `role-${index}`, "aria-label": `Role of ${heading}` },
    make("option", { value: "" }, chosen ? "(as the heading says)" : role.replace(/_/g, " ")),
    ...sheet.roles.map((own) =>
      make("option", { value: own.role, title: own.meaning }, own.role.replace(/_/g, " "))));
  menu.value = chosen || "";
  menu.title = unit ? `${meaning}, in ${unit}` : meaning;
  menu.classList.toggle("chosen", Boolean(chosen));
  menu.addEventListener("change", () => {
    if (menu.value) inputs.roles.set(heading, menu.value);
    else inputs.roles.delete(heading);
  });
  return menu;
}

/** @param {Remark} remark */
function mark({ text, isFault }) {
  return make("div", { class: isFault ? "remark fault" : "remark doubt" }, text);
}

/**
 * @param {Sheet} sheet
 * @param {Row} row
 * @param {number} width
 * @param {string | undefined} why It is left out.
 */
function rowOf(sheet, { line, cells }, width, why) {
  const remarks = sheet.remarks.filter((remark) => remark.line === line);
  const isHeader = line === sheet.headerLine;
  const own = Array.from({ length: width }, (_, c) => {
    const marks = remarks.filter((remark) => remark.column === c);
    const column = sheet.columns[c];
    const cell = make(isHeader ? "th" : "td", {}, cells[c] || "", ...marks.map(mark));
    cell.classList.toggle("ignored", !column || column.role === "ignore");
    if (marks.length) cell.classList.add(marks.some((m) => m.isFault) ? "fault" : "doubt");
    return cell;
  });
  // A title or a remark runs on over the empty cells beside it.
  if (why && cells.length === 1) own.splice(0, width, make("td", { colspan: width }, cells[0]));
  const others = remarks.filter(({ column }) => column === null || column >= width).map(mark);
  if (why) others.unshift(make("div", { class: "remark" }, `Left out: ${why}`));
  const number = make("th", { scope: "row", rowspan: others.length ? 2 : 1 }, `${line}`);
  const below = make("tr", { class: "why" }, make("td", { colspan: width + 1 }, ...others));
  return make("tbody", { id: `line-${line}`, class: why ? "left-out" : "" },
    make("tr", {}, number, ...own, make("td", { class: "rest" })), others.length > 0 && below);
}

/** @param {Sheet} sheet */
function showCells(sheet) {
  page = Math.min(page, Math.max(Math.ceil(sheet.rows.length / PAGE_ROWS) - 1, 0));
  const rows = sheet.rows.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
  const header = sheet.rows.find((row) => row.line === sheet.headerLine);
  const widest = Math.max(header ? header.cells.length : 0, ...rows.map((r) => r.cells.length));
  const width = Math.min(widest, MOST_COLUMNS);
  const reasons = new Map(sheet.skipped.map(({ line, why }) => [line, why]));
  const heads = Array.from({ length: width }, (_, c) => {
    const column = sheet.columns[c];
    // On later pages the header row is out of sight.
    const heading = page > 0 && column ? ` ${column.heading}` : "";
    return make("th", { scope: "col" },
      make("small", {}, lettersOf(sheet.firstColumn + c), heading),
      column && column.heading ? roleMenu(sheet, column, c) : null);
  });
  const focused = document.activeElement ? document.activeElement.id : "";
  byId("grid").hidden = rows.length === 0;
  byId("grid").replaceChildren(make("table", {},
    make("thead", {}, make("tr", {}, make("td"), ...heads,
      make("td", {}, widest > width && `and ${widest - width} more columns`))),
    ...rows.map((row) => rowOf(sheet, row, width, reasons.get(row.line)))));
  if (focused.startsWith("role-") && byId(focused)) byId(focused).focus();
  byId("grid-pages").replaceChildren(...pager(sheet.rows.length, page, (to) => {
    page = to;
    showCells(sheet);
    byId("grid").scrollTop = 0;
  }));
}

/**
 * Steps through the rows that have a remark.
 * @param {Sheet} sheet
 */
function tour(sheet) {
  const marked = new Set(sheet.remarks.map((remark) => remark.line));
  const stops = sheet.rows.map((row, k) => (marked.has(row.line) ? k : -1)).filter((k) => k >= 0);
  if (stops.length === 0 || sheet.rows.length < 10) return [];
  let next = 0;
  return [make("li", {}, button(`Go to the next marked row (${stops.length})`, () => {
    const k = stops[next++ % stops.length];
    page = Math.floor(k / PAGE_ROWS);
    showCells(sheet);
    byId(`line-${sheet.rows[k].line}`).classList.add("visited");
    byId(`line-${sheet.rows[k].line}`).scrollIntoView({ block: "nearest" });
  }))];
}

/**
 * @param {Sheet} sheet
 * @param {string[]} faults
 */
export function showSheet(sheet, faults) {
  const menu = field("sheet-name");
  const chosen = menu.value;
  byId("sheet-choice").hidden = sheet.sheets.length < 2;
  menu.replaceChildren(
    make("option", { value: "" }, chosen ? "(find it)" : sheet.sheet || "(choose one)"),
    ...sheet.sheets.map((name) => make("option", { value: name }, name)));
  menu.value = chosen;
  byId("messages").replaceChildren(
    ...faults.map((text) => make("li", { class: "message fault" }, text)),
    ...sheet.notes.map((text) =>
      make("li", { class: sheet.doubts.includes(text) ? "message doubt" : "message" }, text)),
    ...tour(sheet));
  byId("reading").textContent = (faults.length || !sheet.reading ? "" : `Read ${sheet.reading}.`) +
    (sheet.isCutShort ? " Later rows are not shown." : "");
  showCells(sheet);
}

/** @param {string} name */
export function clearSheet(name) {
  page = 0;
  byId("file-name").textContent = name;
  for (const id of ["grid", "messages", "reading", "grid-pages"]) byId(id).replaceChildren();
}
