// The widgets of a rule's form that hold times and lengths of time.
import { button, make, select } from "./controls.js";
import { drawGrid } from "./paint_grid.js";

/** @typedef {import("./rule_form.js").Setting} Setting */
/** @typedef {import("./paint_grid.js").Interval} Interval */

const DAY = 24 * 60;
const LONGEST_CHANGEOVER = 10;

/**
 * Minutes, which are offered in periods if they are a whole number of them.
 * @param {Setting} setting
 * @param {string} label
 * @param {number | undefined} value
 * @param {(minutes: number | string) => void} set
 */
export function minutesWidget({ words, forms }, label, value, set) {
  const { period } = forms;
  let unit = period && (value ?? 0) % period === 0 ? period : 1;
  const text = value === undefined ? "" : value / unit;
  const input = /** @type {HTMLInputElement} */ (
    make("input.number", { inputmode: "numeric", "aria-label": label, value: text })
  );
  // What is no number goes as it was typed, to be refused.
  const send = () =>
    set(/^\s*\d+\s*$/.test(input.value) ? Number(input.value) * unit : input.value);
  input.oninput = send;
  const onchange = (/** @type {any} */ event) => {
    unit = Number(event.target.value);
    send();
  };
  /** @type {[string, string][]} */
  const options = [
    [String(period), words.periods],
    ["1", words.minutes],
  ];
  const units = select(options, String(unit), { "aria-label": words.unit, onchange });
  const row = make("div.row", {}, input, period ? units : words.minutes);
  if (!forms.unequalPeriods) return row;
  return make("div", {}, row, make("p.quiet", {}, forms.unequalPeriods));
}

/**
 * @param {Interval[]} intervals
 * @param {Interval[]} holes
 */
function without(intervals, holes) {
  let left = intervals;
  for (const [from, to] of holes)
    left = left
      .flatMap(([start, end]) => [
        /** @type {Interval} */ ([start, Math.min(end, from)]),
        /** @type {Interval} */ ([Math.max(start, to), end]),
      ])
      .filter(([start, end]) => start < end);
  return left;
}

/**
 * A short pause beside a painted cell is marked just if the cells on both its sides are.
 * @param {Interval[]} intervals
 * @param {Interval[]} painted
 * @param {Interval[]} cells
 */
function withPausesFitted(intervals, painted, cells) {
  const edges = new Set(painted.flat());
  const pauses = without([[0, Number.POSITIVE_INFINITY]], cells).filter(
    ([start, end]) => end - start <= LONGEST_CHANGEOVER && (edges.has(start) || edges.has(end)),
  );
  const isMarked = (/** @type {number} */ at) => intervals.some(([a, b]) => a <= at && at < b);
  const between = pauses.filter(([start, end]) => isMarked(start - 1) && isMarked(end));
  return [...without(intervals, pauses), ...between];
}

/**
 * Times painted on the grid. Those that lie outside its cells stay as they are.
 * @param {Setting} setting
 * @param {string} label
 * @param {Interval[]} value
 * @param {(intervals: Interval[]) => void} set
 * @param {(cell: Interval) => Interval} [marking] the part of a cell that painting marks, if not all
 */
export function intervalsWidget({ words, forms }, label, value, set, marking) {
  const holder = make("div.wide");
  let intervals = value;

  /** @param {Interval} cell */
  function look(cell) {
    const [start, end] = cell;
    const isOn = intervals.some(([from, to]) => from < end && start < to);
    const isPartial = isOn && without([marking?.(cell) ?? cell], intervals).length > 0;
    return { paint: isOn ? "on" : "off", label: isOn ? words.marked : words.unmarked, isPartial };
  }

  /** @type {(painted: Interval[], paint: string) => void} */
  const stroke = (painted, paint) => {
    /** @type {Interval[]} */
    const cells = forms.grid.rows.flatMap((/** @type {any} */ row) => row.cells).filter(Boolean);
    const within = cells.filter((cell) => !without([cell], painted).length);
    const marks = marking ? within.map(marking) : painted;
    const next = paint === "on" ? [...intervals, ...marks] : without(intervals, painted);
    intervals = marking ? next : withPausesFitted(next, painted, cells);
    set(intervals);
    draw();
  };
  const draw = () =>
    drawGrid(holder, { label, grid: forms.grid, look, brush: () => "on", blank: "off", stroke });
  draw();
  return holder;
}

/**
 * Starts, each of which is painted as the first minute of its cell.
 * @param {Setting} setting
 * @param {string} label
 * @param {number[]} value
 * @param {(starts: number[]) => void} set
 */
export function startsWidget(setting, label, value, set) {
  /** @type {(start: number) => Interval} */
  const minute = (start) => [start, start + 1];
  const send = (/** @type {Interval[]} */ minutes) => set(minutes.map(([start]) => start));
  return intervalsWidget(setting, label, value.map(minute), send, ([start]) => minute(start));
}

/** @param {Interval[]} intervals */
function byDay(intervals) {
  const pieces = intervals.flatMap(([start, end]) => {
    const first = Math.floor(start / DAY);
    const midnights = Array.from(
      { length: Math.ceil(end / DAY) - first },
      (_, n) => (first + n) * DAY,
    );
    return midnights.map((at) => [Math.max(start, at), Math.min(end, at + DAY)]);
  });
  const days = [...new Set(pieces.map(([start]) => Math.floor(start / DAY)))].sort((a, b) => a - b);
  const onDay = (/** @type {number} */ day) => pieces.filter(([s]) => Math.floor(s / DAY) === day);
  return /** @type {Interval[][]} */ (days.map(onDay));
}

/**
 * Windows: each day's share of one grid, or else a grid for each.
 * @param {Setting} setting
 * @param {string} label
 * @param {Interval[][]} value
 * @param {(windows: Interval[][]) => void} set
 */
export function windowsWidget(setting, label, value, set) {
  const { words } = setting;
  const holder = make("div");
  let windows = [...value];
  const isDaily = JSON.stringify(byDay(value.flat())) === JSON.stringify(value);

  /** @param {Interval[][]} next */
  function change(next) {
    windows = next;
    set(windows);
  }

  /** @type {(window: Interval[], index: number) => HTMLElement} */
  const ownGrid = (window, index) => {
    const name = `${words.set} ${index + 1}`;
    const grid = intervalsWidget(setting, name, window, (next) =>
      change(windows.map((each, n) => (n === index ? next : each))),
    );
    return make("fieldset.part", {}, make("legend", {}, name), grid);
  };

  /** @param {boolean} byTheDay */
  function draw(byTheDay) {
    const all = windows.flat();
    const add = button(words.addSet, () => add.before(ownGrid([], windows.push([]) - 1)));
    if (!byTheDay) return holder.replaceChildren(...windows.map(ownGrid), add);
    holder.replaceChildren(intervalsWidget(setting, label, all, (next) => change(byDay(next))));
  }

  const onchange = (/** @type {any} */ event) => {
    const byTheDay = event.target.value === "daily";
    change(byTheDay ? byDay(windows.flat()) : [windows.flat()]);
    draw(byTheDay);
  };
  /** @type {[string, string][]} */
  const options = [
    ["daily", words.eachDay],
    ["own", words.ownSets],
  ];
  draw(isDaily);
  const mode = select(options, isDaily ? "daily" : "own", { "aria-label": label, onchange });
  return make("div.wide", {}, mode, holder);
}
