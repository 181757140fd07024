// Picking a lesson up, colouring the slots that it could go to, and dropping it.
import { all, around, the } from "./dom.js";
import { act, inTurn, lessonSelector, look, meant, showRefusal } from "./screen.js";

/**
 * @typedef {object} Slot
 * @property {number} start
 * @property {number} day
 * @property {number} minute
 * @property {number} length
 * @property {"free" | "costs" | "blocked"} kind
 * @property {string} sign
 * @property {string[]} lines
 */

/** @type {HTMLElement | null} */
let picked = null;

export const isPicked = () => picked !== null;

/** @param {HTMLElement} lesson */
export function fieldsOf(lesson) {
  const { turma = "", start = "", duration = "", weeks = "" } = lesson.dataset;
  return { turma, start, duration, weeks };
}

/** @param {HTMLElement} lesson */
export async function pickUp(lesson) {
  putBack();
  if (document.querySelector("#proposal")) return;
  const index = all(".week").findIndex((each) => each.contains(lesson));
  const { work = "" } = meant();
  // The search is stopped so that the grids keep still. Its last timetable may move the lesson.
  if (document.body.dataset.state === "solving") await act({ action: "stop" });
  if (meant().work !== work) return;
  const grid = all(".week")[index];
  const found = lesson.isConnected ? lesson : grid && all(lessonSelector(lesson.dataset), grid)[0];
  if (found) await showSlots(found, grid, work);
}

/**
 * Picks up a lesson that has no place, in a grid of its class or else of its teacher.
 * @param {HTMLElement} lesson
 */
export async function takeFromTray(lesson) {
  putBack();
  if (document.querySelector("#proposal")) return;
  const { work = "" } = meant();
  if (document.body.dataset.state === "solving") await act({ action: "stop" });
  /** @type {[string, string][]} */
  const owners = JSON.parse(lesson.dataset.owners ?? "[]");
  const gridOnScreen = () => {
    const view = all("#tabs [aria-selected=true]")[0]?.dataset.view;
    const names = owners.filter(([kind]) => kind === view).map(([, name]) => name);
    return all(".week").find((each) => names.includes(each.dataset.name ?? ""));
  };
  for (const [view, query] of owners) {
    if (!gridOnScreen()) await look({ place: "timetable", view, query, page: "0" });
  }
  const grid = gridOnScreen();
  if (!grid || meant().work !== work) return;
  grid.scrollIntoView({ block: "nearest" });
  await showSlots(lesson, grid, work);
}

/**
 * @param {HTMLElement} lesson
 * @param {HTMLElement} grid
 * @param {string} work
 */
async function showSlots(lesson, grid, work) {
  picked = lesson;
  lesson.classList.add("picked");
  await inTurn(async () => {
    const response = await fetch(`slots?${new URLSearchParams({ work, ...fieldsOf(lesson) })}`);
    if (!response.ok) return showRefusal(response);
    const slots = await response.json();
    if (picked !== lesson) return;
    draw(slots, grid, around(lesson, "td")?.dataset.column);
    const own = `.slot[data-to="${lesson.dataset.start}"]`;
    const first = [own, ".slot[data-kind=free]", ".slot"].flatMap((each) => all(each))[0];
    first?.focus({ preventScroll: true });
  });
}

export function putBack() {
  const lesson = picked;
  picked = null;
  lesson?.classList.remove("picked");
  if (around(document.activeElement, ".slot")) lesson?.focus({ preventScroll: true });
  for (const slot of all(".slot")) slot.remove();
  the("#slot").hidden = true;
}

/** @param {HTMLElement} slot */
export function drop(slot) {
  if (!picked) return;
  const lesson = fieldsOf(picked);
  const to = slot.dataset.to;
  putBack();
  if (to === lesson.start) return;
  act({ action: "move", ...lesson, to }, lessonSelector({ ...lesson, start: to }));
}

/** @param {HTMLElement} slot */
export function describe(slot) {
  const panel = the("#slot");
  const lines = slot.title.split("\n").map((textContent, index) => {
    return Object.assign(document.createElement(index ? "p" : "h2"), { textContent });
  });
  panel.replaceChildren(...lines);
  panel.className = slot.dataset.kind ?? "";
  panel.hidden = false;
}

/**
 * @param {Slot[]} slots
 * @param {HTMLElement} grid
 * @param {string | undefined} column the lesson's column, if the grid is the master grid
 */
function draw(slots, grid, column) {
  const opening = Number(grid.dataset.opening);
  const closing = opening + Number(grid.style.getPropertyValue("--minutes"));
  slots.forEach((slot, index) => {
    const element = document.createElement(column === undefined ? "li" : "div");
    const title = slot.lines.join("\n");
    Object.assign(element, { className: "slot", tabIndex: -1, role: "button", title });
    Object.assign(element.dataset, { to: slot.start, kind: slot.kind, sign: slot.sign });
    element.ariaLabel = title;
    if (column !== undefined) {
      const cells = all(`td[data-day="${slot.day}"][data-minute="${slot.minute}"]`, grid);
      cells.find((each) => each.dataset.column === column)?.append(element);
    } else if (opening <= slot.minute && slot.minute < closing) {
      const next = slots[index + 1]?.start ?? Number.POSITIVE_INFINITY;
      const length = Math.min(slot.length, next - slot.start, closing - slot.minute);
      element.style.cssText = `--at:${slot.minute - opening};--length:${length}`;
      all(`.day[data-day="${slot.day}"] ul`, grid)[0]?.append(element);
    }
  });
}
