// Draws the rows that are in view, and keeps the selection. A campus has thousands of rows.
import { make } from "./controls.js";
import { around } from "./dom.js";
import { textOf } from "./tables_rows.js";

/**
 * @typedef {import("./tables_rows.js").Row} Row
 * @typedef {{row: number, column: number}} Position
 * @typedef {{name: string, text: string, share: number, warning: string}} Load
 *
 * @typedef {object} Column
 * @property {string} key
 * @property {string} title
 * @property {string} hint
 * @property {string} kind of the names that it suggests
 * @property {string} missing what it shows while it is empty
 * @property {string[]} headers that stand for it in a paste
 * @property {boolean} isNumber
 * @property {boolean} isShown without "More columns"
 * @property {boolean} isEditable
 */

const ROW_HEIGHT = 34;
const SPARE_ROWS = 8;
// A column that is empty in so many rows is hardly used, and can be narrow.
const MANY_ROWS = 50;

export class Grid {
  #head = make("div", { role: "row", "aria-rowindex": "1" });
  #body = make("div", { role: "rowgroup", class: "rows" });
  /** @type {Map<number, HTMLElement>} */
  #drawn = new Map();
  #sorted = { column: "", direction: 1 };
  #rows;
  #words;
  table = make("div", { role: "grid", "aria-multiselectable": "true" });
  scroller = make("div", { class: "scroller" }, this.table);
  /** @type {Column[]} */
  columns = [];
  /** @type {Record<string, Load>} */
  loads = {};
  /** The selection runs from the active cell to `corner`. */
  active = { row: 0, column: 0 };
  corner = { row: 0, column: 0 };

  /**
   * @param {import("./tables_rows.js").Rows} rows
   * @param {Record<string, string>} words
   */
  constructor(rows, words) {
    this.#rows = rows;
    this.#words = words;
    this.table.append(make("div", { role: "rowgroup", class: "head" }, this.#head), this.#body);
    this.scroller.style.setProperty("--row", `${ROW_HEIGHT}px`);
    this.scroller.addEventListener("scroll", () => this.draw());
    this.#head.addEventListener("click", (event) => this.#sortBy(event.target));
  }

  get row() {
    return this.#rows.at(this.active.row);
  }

  get column() {
    return this.columns[this.active.column];
  }

  get rowsInView() {
    return Math.floor(this.scroller.clientHeight / ROW_HEIGHT) - 1;
  }

  get selection() {
    const [top, bottom] = [this.active.row, this.corner.row].sort((a, b) => a - b);
    const [left, right] = [this.active.column, this.corner.column].sort((a, b) => a - b);
    const rows = this.#rows.shown.slice(top, bottom + 1);
    return { top, bottom, left, right, rows, columns: this.columns.slice(left, right + 1) };
  }

  /** @param {Column[]} columns */
  showColumns(columns) {
    const keys = (/** @type {Column[]} */ some) => some.map((each) => each.key).join();
    if (keys(columns) === keys(this.columns)) return;
    const place = columns.findIndex((each) => each.key === this.column?.key);
    this.columns = columns;
    this.select({ row: this.active.row, column: place });
    const widths = columns.map((each) => this.#widthOf(each));
    this.table.style.setProperty("--columns", `3.2rem ${widths.join(" ")}`);
    this.#head.replaceChildren(
      make("div", { role: "columnheader" }, this.#words.rowNumber),
      ...columns.map(({ key, title }) =>
        make("div", { role: "columnheader", "data-column": key }, make("button", {}, title)),
      ),
    );
    this.#drawn.clear();
    this.#body.replaceChildren();
  }

  /**
   * Enough for nine in ten of the texts that it has now.
   * @param {Column} column
   */
  #widthOf({ key, isNumber }) {
    if (isNumber) return "5.6rem";
    const lengths = this.#rows.shown.map((row) => textOf(row, key).length).sort((a, b) => a - b);
    const usual = lengths[Math.floor(0.9 * lengths.length)];
    const least = usual || lengths.length < MANY_ROWS ? 7.5 : 5.6;
    const rems = Math.min(Math.max(least, 0.6 * usual + 1.2), 15);
    return `minmax(${rems}rem, ${rems}fr)`;
  }

  /**
   * @param {Position} active
   * @param {Position} corner
   */
  select(active, corner = active) {
    const within = (/** @type {Position} */ { row, column }) => ({
      row: Math.max(0, Math.min(row, this.#rows.shown.length - 1)),
      column: Math.max(0, Math.min(column, this.columns.length - 1)),
    });
    [this.active, this.corner] = [within(active), within(corner)];
  }

  /**
   * The column is -1 for a row's number.
   * @param {EventTarget | null} target
   * @returns {Position | null}
   */
  positionOf(target) {
    const cell = around(target, ".rows [role=row] > *");
    if (!cell?.parentElement) return null;
    const row = Number(cell.parentElement.getAttribute("aria-rowindex")) - 2;
    return { row, column: this.columns.findIndex((each) => each.key === cell.dataset.column) };
  }

  /**
   * Where a cell is within the scroller, even if it is not drawn.
   * @param {Position} position
   */
  boxOf({ row, column }) {
    const header = /** @type {HTMLElement} */ (this.#head.children[column + 1]);
    const top = this.#head.offsetHeight + row * ROW_HEIGHT;
    return { top, left: header.offsetLeft, width: header.offsetWidth, height: ROW_HEIGHT };
  }

  /** @param {Position} position */
  reveal(position) {
    this.draw();
    const { top, left, width, height } = this.boxOf(position);
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.scroller;
    const leftmost = position.column ? left : 0;
    this.scroller.scrollTo(
      Math.min(leftmost, Math.max(scrollLeft, left + width - clientWidth)),
      Math.min(top - this.#head.offsetHeight, Math.max(scrollTop, top + height - clientHeight)),
    );
    this.draw();
  }

  /** Rows that stay in view keep their elements, so that a click under way is not lost. */
  draw() {
    const count = this.#rows.shown.length;
    this.table.setAttribute("aria-rowcount", String(count + 1));
    this.#body.style.height = `${count * ROW_HEIGHT}px`;
    const first = Math.max(0, Math.floor(this.scroller.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.min(count, first + Math.ceil(innerHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
    for (const [index, element] of this.#drawn) {
      if (first <= index && index < end) continue;
      element.remove();
      this.#drawn.delete(index);
    }
    const selection = this.selection;
    for (let index = end - 1; index >= first; index--) this.#drawRow(index, selection);
  }

  /**
   * @param {number} index
   * @param {Grid["selection"]} selection
   */
  #drawRow(index, { top, bottom, left, right }) {
    const row = this.#rows.shown[index];
    const element = this.#drawn.get(index) ?? this.#addRow(index);
    const isBlank = index === this.#rows.shown.length - 1;
    element.dataset.name = row.name ?? "";
    element.toggleAttribute("data-new", isBlank);
    element.toggleAttribute("data-current", top <= index && index <= bottom);
    const [number, ...cells] = /** @type {HTMLElement[]} */ ([...element.children]);
    setText(number, isBlank ? "+" : String(index + 1));
    cells.forEach((cell, place) => {
      const isSelected = top <= index && index <= bottom && left <= place && place <= right;
      cell.setAttribute("aria-selected", String(isSelected));
      this.#drawCell(cell, row, this.columns[place]);
    });
    if (isBlank) cells[0].dataset.missing = this.#words.newRow;
  }

  /**
   * @param {HTMLElement} cell
   * @param {Row} row
   * @param {Column} column
   */
  #drawCell(cell, row, column) {
    const [text, typed] = [textOf(row, column.key), row.typed.get(column.key)];
    const refusal = typed?.batch.refusal;
    const isBad = refusal !== undefined && refusal.cell === typed;
    setText(cell, text);
    cell.title = isBad ? refusal.cause : text;
    cell.setAttribute("aria-invalid", String(isBad));
    cell.toggleAttribute("data-waiting", Boolean(refusal));
    // An empty name is one that the row gets by itself.
    const whileEmpty = column.key === "name" ? row.name : column.missing;
    cell.dataset.missing = row.name === null ? "" : (whileEmpty ?? "");
    if (column.key === "load") showLoad(cell, this.loads[row.loads[0]]);
  }

  /**
   * Rows are drawn from the last to the first, so the next one is already there.
   * @param {number} index
   */
  #addRow(index) {
    const element = make(
      "div",
      { role: "row", "aria-rowindex": String(index + 2) },
      make("div", { role: "rowheader" }),
      ...this.columns.map((each) =>
        make("div", {
          role: "gridcell",
          class: each.isNumber ? "number" : "",
          "data-column": each.key,
          "aria-readonly": String(!each.isEditable),
        }),
      ),
    );
    element.style.top = `${index * ROW_HEIGHT}px`;
    this.#body.insertBefore(element, this.#drawn.get(index + 1) ?? null);
    this.#drawn.set(index, element);
    return element;
  }

  /** @param {EventTarget | null} target */
  #sortBy(target) {
    const header = around(target, "[data-column]");
    const column = header?.dataset.column;
    if (!column) return;
    const direction = this.#sorted.column === column ? -this.#sorted.direction : 1;
    this.#sorted = { column, direction };
    for (const each of this.#head.children) each.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    this.#rows.sort(column, direction);
  }
}

/**
 * @param {HTMLElement} element
 * @param {Load | undefined} load
 */
export function showLoad(element, load) {
  element.style.setProperty("--share", `${100 * Math.min(1, load?.share ?? 0)}%`);
  element.toggleAttribute("data-over", Boolean(load?.warning));
}

/**
 * @param {HTMLElement} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
