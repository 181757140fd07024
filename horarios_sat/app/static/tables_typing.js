// The keys, the mouse and the clipboard, which work as they do in a spreadsheet.
import { act } from "./screen.js";
import { clipboardText, columnsByHeader, linesIn } from "./tables_clipboard.js";
import { textOf } from "./tables_rows.js";

/**
 * @typedef {import("./tables_grid.js").Position} Position
 * @typedef {import("./tables_grid.js").Column} Column
 *
 * @typedef {object} Page
 * @property {() => void} draw
 * @property {() => Column[]} allColumns with those that are not shown
 * @property {(headers: string[]) => void} skipped is told the columns that a paste left out
 */

export class Typing {
  #rows;
  #grid;
  #field;
  #page;
  /** After some Tabs, Enter goes back to the column in which they began.
   * @type {number | null} */
  #homeColumn = null;
  #mayLeave = false;
  #isDragging = false;

  /**
   * @param {import("./tables_rows.js").Rows} rows
   * @param {import("./tables_grid.js").Grid} grid
   * @param {import("./tables_field.js").CellField} field
   * @param {Page} page
   */
  constructor(rows, grid, field, page) {
    this.#rows = rows;
    this.#grid = grid;
    this.#field = field;
    this.#page = page;
    const { input } = field;
    input.addEventListener("keydown", (event) => this.#onKey(event));
    input.addEventListener("compositionstart", () => this.#begin("typing"));
    input.addEventListener("input", () => {
      this.#begin("typing");
      field.suggest();
    });
    // Going to another window, perhaps to look something up, leaves the cell open.
    input.addEventListener("blur", () => document.hasFocus() && this.commit());
    input.addEventListener("copy", (event) => this.#copy(event));
    input.addEventListener("cut", (event) => this.#copy(event) && this.#fill(""));
    input.addEventListener("paste", (event) => this.#paste(event));
    grid.table.addEventListener("mousedown", (event) => this.#onPress(event));
    grid.table.addEventListener("mouseover", (event) => this.#onDrag(event));
    grid.table.addEventListener("dblclick", (event) => {
      if (grid.positionOf(event.target)) this.#begin("changing");
    });
  }

  commit() {
    if (this.#field.mode === "idle") return;
    const { row, column } = this.#grid;
    const text = this.#field.text;
    this.#field.rest(text);
    this.#rows.enter([{ row, column: column.key, text }]);
    this.#page.draw();
  }

  /**
   * @param {Position} active
   * @param {Position} corner
   */
  goTo(active, corner = active) {
    this.commit();
    this.#homeColumn = null;
    this.#grid.select(active, corner);
    this.#grid.reveal(this.#grid.corner);
    this.#page.draw();
  }

  /** @param {"typing" | "changing"} mode */
  #begin(mode) {
    if (this.#field.mode !== "idle" || !this.#grid.column.isEditable) return;
    this.#field.begin(mode);
    this.#grid.select(this.#grid.active);
    this.#grid.reveal(this.#grid.active);
    this.#page.draw();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.isComposing || event.key === "Shift") return;
    const mayLeave = this.#mayLeave;
    this.#mayLeave = event.key === "Escape" && this.#field.mode === "idle";
    if (event.key === "Tab" && mayLeave) return;
    const isIdle = this.#field.mode === "idle";
    const isHandled =
      (isIdle ? this.#command(event) : this.#whileEditing(event)) || this.#move(event);
    if (isHandled) event.preventDefault();
  }

  /** @param {KeyboardEvent} event */
  #whileEditing({ key }) {
    const field = this.#field;
    if (key === "ArrowDown" || key === "ArrowUp") return field.choose(key === "ArrowUp" ? -1 : 1);
    if (key === "F2") field.mode = "changing";
    if (key !== "Escape") return false;
    field.rest("");
    this.#page.draw();
    return true;
  }

  /** @param {KeyboardEvent} event */
  #command({ key, shiftKey, ctrlKey, metaKey, altKey }) {
    const grid = this.#grid;
    const last = { row: this.#rows.shown.length - 2, column: grid.columns.length - 1 };
    const held = grid.row.typed.get(grid.column.key)?.batch;
    // On Windows, AltGr comes as Ctrl and Alt, and types a character.
    const withControl = (ctrlKey || metaKey) && !altKey ? key.toLowerCase() : "";
    if (key === "F2") this.#begin("changing");
    else if (key === "Escape" && held?.refusal) this.#rows.discard(held);
    else if (key === "Delete" || key === "Backspace") this.#clear();
    else if (key === " " && shiftKey) this.#selectRows(grid.active.row, grid.corner.row);
    else if (withControl === "a") this.#selectRows(0, last.row);
    else if (withControl === "-") this.#rows.remove(grid.selection.rows);
    else if (withControl === "z" || withControl === "y")
      this.#undo(withControl === "z" && !shiftKey);
    else return false;
    return true;
  }

  /**
   * What was refused never became a step, so undoing it only discards it.
   * @param {boolean} isUndo or else it is Redo
   */
  #undo(isUndo) {
    this.#rows.inTurn(async () => {
      const { latest, refused } = this.#rows;
      if (isUndo && latest && refused.has(latest)) this.#rows.discard(latest);
      else await act({ action: isUndo ? "undo" : "redo" });
    });
  }

  /** @param {KeyboardEvent} event */
  #move({ key, shiftKey, ctrlKey, metaKey, altKey }) {
    if (key === "Tab") return this.#tab(shiftKey ? -1 : 1);
    const grid = this.#grid;
    if (key === "Enter") {
      const column = this.#homeColumn ?? grid.active.column;
      this.goTo({ row: grid.active.row + (shiftKey ? -1 : 1), column });
      return true;
    }
    const far = Number.MAX_SAFE_INTEGER;
    const jump = ctrlKey || metaKey ? far : 0;
    const step = {
      ArrowUp: [-(jump || 1), 0],
      ArrowDown: [jump || 1, 0],
      ArrowLeft: [0, -(jump || 1)],
      ArrowRight: [0, jump || 1],
      PageUp: [-grid.rowsInView, 0],
      PageDown: [grid.rowsInView, 0],
      Home: [-jump, -far],
      End: [jump, far],
    }[key];
    if (!step || altKey || (this.#field.mode === "changing" && step[1])) return false;
    const from = shiftKey ? grid.corner : grid.active;
    const to = { row: from.row + step[0], column: from.column + step[1] };
    this.goTo(shiftKey ? grid.active : to, to);
    return true;
  }

  /**
   * Goes on in the next row after the last cell that can be typed in, or else leaves the table.
   * @param {number} step
   */
  #tab(step) {
    this.commit();
    const { row, column } = this.#grid.active;
    const width = this.#grid.columns.filter((each) => each.isEditable).length;
    const next = row * width + Math.min(column + step, step > 0 ? width : width - 1);
    if (next < 0 || next >= this.#rows.shown.length * width) return false;
    const home = this.#homeColumn ?? column;
    const to = { row: Math.floor(next / width), column: next % width };
    this.goTo(to);
    this.#homeColumn = to.row === row ? home : null;
    return true;
  }

  /**
   * @param {number} first
   * @param {number} last
   */
  #selectRows(first, last) {
    this.commit();
    const grid = this.#grid;
    grid.select({ row: first, column: 0 }, { row: last, column: grid.columns.length - 1 });
    this.#page.draw();
  }

  /** @param {MouseEvent} event */
  #onPress(event) {
    const position = this.#grid.positionOf(event.target);
    if (!position) return;
    event.preventDefault();
    const from = event.shiftKey ? this.#grid.active : position;
    if (position.column < 0) this.#selectRows(from.row, position.row);
    else this.goTo(from, position);
    this.#field.input.focus({ preventScroll: true });
    this.#isDragging = true;
    addEventListener("mouseup", () => (this.#isDragging = false), { once: true });
  }

  /** @param {MouseEvent} event */
  #onDrag(event) {
    const position = this.#isDragging && this.#grid.positionOf(event.target);
    if (!position) return;
    if (position.column < 0) this.#selectRows(this.#grid.active.row, position.row);
    else this.goTo(this.#grid.active, position);
  }

  /** Clearing all the cells of a row deletes it. */
  #clear() {
    const { rows, columns } = this.#grid.selection;
    const isWhole = this.#grid.columns.every((each) => columns.includes(each) || !each.isEditable);
    if (isWhole) this.#rows.remove(rows);
    else this.#fill("");
  }

  /** @param {string} text */
  #fill(text) {
    const { rows, columns } = this.#grid.selection;
    const keys = columns.filter((each) => each.isEditable).map((each) => each.key);
    this.#rows.enter(rows.flatMap((row) => keys.map((column) => ({ row, column, text }))));
  }

  /** @param {ClipboardEvent} event */
  #copy(event) {
    if (this.#field.mode !== "idle") return false;
    event.preventDefault();
    const { rows, columns } = this.#grid.selection;
    const lines = rows.map((row) => columns.map((each) => textOf(row, each.key)));
    event.clipboardData?.setData("text/plain", clipboardText(lines));
    return true;
  }

  /**
   * One cell fills the selection. More begin at its corner, or under their own headers.
   * @param {ClipboardEvent} event
   */
  #paste(event) {
    const clipboard = event.clipboardData?.getData("text/plain");
    if (!clipboard) return event.preventDefault();
    const lines = linesIn(clipboard);
    const isOneCell = lines.length === 1 && lines[0].length === 1;
    if (isOneCell && this.#field.mode !== "idle") return;
    event.preventDefault();
    this.#field.rest("");
    if (isOneCell) this.#fill(lines[0][0]);
    else this.#pasteLines(lines);
    this.#page.draw();
  }

  /** @param {string[][]} lines */
  #pasteLines(lines) {
    const { top, left } = this.#grid.selection;
    const named = columnsByHeader(lines, this.#page.allColumns());
    const columns = named ?? this.#grid.columns.slice(left);
    const entries = lines.slice(named ? 1 : 0).flatMap((cells, index) => {
      const row = this.#rows.at(top + index);
      return cells.flatMap((text, place) => {
        const column = columns[place];
        return column?.isEditable ? [{ row, column: column.key, text }] : [];
      });
    });
    this.#rows.enter(entries);
    const isLeftOut = (/** @type {string} */ _, /** @type {number} */ place) =>
      !columns[place] && lines.some((cells) => cells[place]);
    this.#page.skipped(lines[0].map((text) => `“${text}”`).filter(isLeftOut));
  }
}
