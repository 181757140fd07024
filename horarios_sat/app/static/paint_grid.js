// A grid of days by periods that is painted by pointer or keyboard, one stroke at a time.
import { make, redraw } from "./controls.js";
import { all, around } from "./dom.js";
import { loadStyles } from "./panels.js";

await loadStyles("paint_grid.css");

/** @typedef {[number, number]} Interval */
/**
 * @typedef {object} Look how a cell is shown
 * @property {string} paint
 * @property {string} label what it is called aloud, after its day and hours
 * @property {(HTMLElement | string)[]} [content]
 * @property {boolean} [isFixed]
 * @property {boolean} [isPartial]
 * @property {boolean} [isLedTo]
 */
/**
 * @typedef {object} Painting
 * @property {string} label
 * @property {{days: any[], rows: any[]}} grid
 * @property {(cell: Interval) => Look} look
 * @property {() => string} brush
 * @property {string} blank the paint that a stroke gives if its cells have the brush's already
 * @property {(intervals: Interval[], paint: string) => unknown} stroke
 */

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const CELLS = "[data-interval]:not([aria-disabled])";

/** The stroke under way, which covers the rectangle from its first cell to the latest.
 * @type {{table: HTMLElement, first: HTMLElement, cells: HTMLElement[], paint: string} | null} */
let stroke = null;
/** @type {WeakMap<Element, Painting>} */
const paintings = new WeakMap();

/**
 * Draws the grid in `holder`. The focus stays on the cell that it was on.
 * @param {HTMLElement} holder
 * @param {Painting} painting
 */
export function drawGrid(holder, painting) {
  paintings.set(holder, painting);
  holder.classList.add("paint-grid");
  const stop = around(holder.querySelector("[tabindex='0']"), "button");
  const hadFocus = holder.contains(document.activeElement);
  redraw(holder, [table(painting)]);
  const next = (stop && holder.contains(stop) && stop) || all("[data-interval]", holder)[0];
  if (next) next.tabIndex = 0;
  if (hadFocus) next?.focus({ preventScroll: true });
  if (stroke) extendStroke(stroke.cells.at(-1) ?? stroke.first);
}

/** @param {Painting} painting */
function table({ grid, look, label }) {
  /** @type {(row: number, column: number, more: object, ...content: any[]) => HTMLElement} */
  const control = (row, column, more, ...content) => {
    const place = { "data-row": row, "data-column": column };
    return make("button", { type: "button", tabindex: -1, ...place, ...more }, ...content);
  };
  const days = grid.days.map((day, column) => {
    const names = [make("span.long", {}, day.name), make("span.short", {}, day.short)];
    const more = { "data-whole": String(day.whole) };
    return make("th", { scope: "col" }, control(-1, column, more, names));
  });
  const rows = grid.rows.map((period, row) => {
    const cells = period.cells.map((/** @type {Interval | null} */ cell, column = 0) => {
      if (!cell) return make("td");
      const shown = look(cell);
      const more = {
        class: shown.isLedTo ? "led-to" : null,
        "data-interval": String(cell),
        "data-paint": shown.paint,
        "data-partial": shown.isPartial,
        "aria-disabled": shown.isFixed && "true",
        "aria-label": `${grid.days[column].name} ${period.name} ${period.hours}: ${shown.label}`,
      };
      return make("td", {}, control(row, column, more, shown.content));
    });
    const heading = control(
      row,
      -1,
      {},
      make("b", {}, period.name),
      make("span", {}, period.hours),
    );
    return make("tr", {}, make("th", { scope: "row" }, heading), cells);
  });
  const head = make("thead", {}, make("tr", {}, make("td"), days));
  return make("table", { "aria-label": label }, head, make("tbody", {}, rows));
}

/** @param {HTMLElement} control */
function placeOf(control) {
  return [Number(control.dataset.row), Number(control.dataset.column)];
}

/** @param {Element} inside */
function paintingOf(inside) {
  return /** @type {Painting} */ (paintings.get(inside.closest(".paint-grid") ?? inside));
}

/** @param {HTMLElement[]} cells */
function paintFor(cells) {
  const { brush, blank } = paintingOf(cells[0]);
  const isSo = cells.every((e) => e.dataset.paint === brush() && !("partial" in e.dataset));
  return isSo ? blank : brush();
}

/** @param {string | undefined} text */
function intervalIn(text) {
  return /** @type {Interval} */ (String(text).split(",").map(Number));
}

/** @param {HTMLElement} first */
function beginStroke(first) {
  const table = /** @type {HTMLElement} */ (first.closest("table"));
  stroke = { table, first, cells: [], paint: paintFor([first]) };
  extendStroke(first);
}

/** @param {HTMLElement} latest */
function extendStroke(latest) {
  if (!stroke?.table.contains(latest)) return;
  const [from, to] = [placeOf(stroke.first), placeOf(latest)];
  const cells = all(CELLS, stroke.table).filter((cell) =>
    placeOf(cell).every((at, axis) => (at - from[axis]) * (at - to[axis]) <= 0),
  );
  for (const cell of stroke.cells) delete cell.dataset.wet;
  for (const cell of cells) cell.dataset.wet = stroke.paint;
  stroke.cells = [...cells.filter((each) => each !== latest), ...cells.filter((e) => e === latest)];
}

function endStroke() {
  if (!stroke) return;
  const { table, cells, paint } = stroke;
  stroke = null;
  const intervals = cells.map((cell) => intervalIn(cell.dataset.interval));
  // The wet paint shows until the stroke has been drawn or refused.
  Promise.resolve(paintingOf(table).stroke(intervals, paint)).then(() => dry(cells));
}

/** @param {HTMLElement[]} cells */
function dry(cells) {
  for (const cell of cells) if (!stroke?.cells.includes(cell)) delete cell.dataset.wet;
}

function cancelStroke() {
  const cells = stroke?.cells ?? [];
  stroke = null;
  dry(cells);
}

/**
 * A day's heading paints its 24 hours, and so covers any periods that the day gains later.
 * @param {HTMLElement} heading
 */
function paintLine(heading) {
  const { row, column, whole } = heading.dataset;
  const line = whole ? `[data-column="${column}"]` : `[data-row="${row}"]`;
  const cells = all(CELLS + line, heading.closest("table") ?? heading);
  const intervals = whole ? [whole] : cells.map((cell) => cell.dataset.interval);
  if (cells.length) paintingOf(heading).stroke(intervals.map(intervalIn), paintFor(cells));
}

/**
 * @param {HTMLElement} control
 * @param {number[]} step
 */
function neighbour(control, [down, across]) {
  const [row, column] = placeOf(control);
  const ahead = all("button", control.closest("table") ?? control).filter((each) => {
    const [r, c] = placeOf(each);
    return Math.sign(r - row) === down && Math.sign(c - column) === across;
  });
  return down + across > 0 ? ahead[0] : ahead.at(-1);
}

document.addEventListener("pointerdown", (event) => {
  const cell = around(event.target, `.paint-grid ${CELLS}`);
  if (cell && event.button === 0) beginStroke(cell);
});
document.addEventListener("pointermove", (event) => {
  const cell = stroke && around(document.elementFromPoint(event.clientX, event.clientY), CELLS);
  if (cell && event.buttons) extendStroke(cell);
});
document.addEventListener("pointerup", endStroke);
document.addEventListener("pointercancel", cancelStroke);

document.addEventListener("click", (event) => {
  const control = around(event.target, ".paint-grid button:not([aria-disabled])");
  if (control && !control.dataset.interval) paintLine(control);
  // A click that no pointer made comes from the keyboard or a screen reader.
  else if (control && event.detail === 0) {
    if (!stroke) beginStroke(control);
    endStroke();
  }
});
document.addEventListener("focusin", (event) => {
  const control = around(event.target, ".paint-grid button");
  if (!control) return cancelStroke();
  for (const each of all("button", control.closest("table") ?? control))
    each.tabIndex = each === control ? 0 : -1;
});
// With Shift held, the arrows draw a stroke, which ends when Shift is let go.
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") cancelStroke();
  const control = around(event.target, ".paint-grid button");
  const step = STEPS[/** @type {keyof STEPS} */ (event.key)];
  if (!(control && step)) return;
  event.preventDefault();
  const next = neighbour(control, step);
  if (event.shiftKey && !stroke && control.matches(CELLS)) beginStroke(control);
  next?.focus();
  if (next?.matches(CELLS)) extendStroke(next);
});
document.addEventListener("keyup", (event) => {
  if (event.key === "Shift") endStroke();
});
