// Cells as spreadsheets put them on the clipboard: tabs between cells, and a line for each row.
import { plain } from "./text.js";

/** @typedef {import("./tables_grid.js").Column} Column */

// A cell is either all in quotes, and may then hold tabs and line breaks, or is taken as it is.
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/y;

/** @param {string[][]} lines */
export function clipboardText(lines) {
  const quoted = (/** @type {string} */ text) =>
    text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
  return lines.map((cells) => cells.map(quoted).join("\t")).join("\n");
}

/**
 * Empty lines at the end are left out.
 * @param {string} clipboard
 */
export function linesIn(clipboard) {
  const text = clipboard.replace(/\r\n?/g, "\n");
  /** @type {string[][]} */
  const lines = [[]];
  CELL.lastIndex = 0;
  for (let found = CELL.exec(text); found; found = found[3] ? CELL.exec(text) : null) {
    const cell = found[1]?.replaceAll('""', '"') ?? found[2];
    lines[lines.length - 1].push(cell.replace(/\s+/g, " ").trim());
    if (found[3] === "\n") lines.push([]);
  }
  while (lines.length > 1 && !lines.at(-1)?.some(Boolean)) lines.pop();
  return lines;
}

/**
 * The column that each cell of the first line names, if that line is mostly headers.
 * @param {string[][]} lines
 * @param {Column[]} columns
 */
export function columnsByHeader(lines, columns) {
  const [first] = lines;
  const headers = columns.flatMap((column) =>
    column.headers.map((each) => /** @type {const} */ ([plain(each), column])),
  );
  const byHeader = new Map(headers);
  const named = first.map((text) => byHeader.get(plain(text).replace(/[.:]$/, "")));
  const isHeader = 2 * named.filter(Boolean).length > first.filter(Boolean).length;
  return lines.length > 1 && isHeader ? named : null;
}
