// The mouse and the keyboard in the grids.
import { all, around, the } from "./dom.js";
import { describe, drop, fieldsOf, isPicked, pickUp, putBack, takeFromTray } from "./moving.js";
import { act } from "./screen.js";

const DRAG_PIXELS = 8;
/** @type {Record<string, [number, number]>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Where a lesson was pressed, and the promise that its slots are drawn.
 * @type {{x: number, y: number, coloured: Promise<void>} | null} */
let press = null;

export function listenToGrids() {
  const views = the("#views");
  views.addEventListener("shown", putBack);
  views.addEventListener("pointerdown", onPress);
  the("#side").addEventListener("pointerdown", onPressInTray);
  the("#side").addEventListener("keydown", (event) => {
    const lesson = around(event.target, ".unplaced");
    if (lesson && ["Enter", " "].includes(event.key)) takeFromTray(lesson);
  });
  document.addEventListener("pointerup", onRelease);
  views.addEventListener("click", onClick);
  views.addEventListener("keydown", onKey);
  for (const type of ["pointerover", "focusin"]) {
    views.addEventListener(type, (event) => {
      const slot = around(event.target, ".slot");
      if (slot) describe(slot);
    });
  }
}

/** @param {PointerEvent} event */
function onPress(event) {
  const lesson = around(event.target, ".lesson");
  const slot = around(event.target, ".slot");
  if (event.button !== 0 || around(event.target, "button, .tools")) return;
  if (slot) {
    event.preventDefault();
    drop(slot);
  } else if (lesson) {
    press = { x: event.clientX, y: event.clientY, coloured: pickUp(lesson) };
  } else {
    putBack();
  }
}

/** @param {PointerEvent} event */
function onPressInTray(event) {
  const lesson = around(event.target, ".unplaced");
  if (lesson && event.button === 0)
    press = { x: event.clientX, y: event.clientY, coloured: takeFromTray(lesson) };
}

/** @param {PointerEvent} event */
async function onRelease({ clientX, clientY }) {
  const began = press;
  press = null;
  if (!began || Math.hypot(clientX - began.x, clientY - began.y) < DRAG_PIXELS) return;
  await began.coloured;
  const slot = around(document.elementFromPoint(clientX, clientY), ".slot");
  if (slot) drop(slot);
  else putBack();
}

/** @param {MouseEvent} event */
function onClick(event) {
  const lesson = around(event.target, ".lesson");
  if (lesson && around(event.target, ".pin")) pin(lesson);
  if (lesson && around(event.target, ".block")) block(lesson);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const item = around(event.target, ".lesson, .slot, .cell");
  if (!item || event.ctrlKey || event.metaKey || event.altKey) return;
  const isLesson = item.matches(".lesson");
  if (event.key in DIRECTIONS) moveFocus(item, DIRECTIONS[event.key]);
  else if (event.key === "Escape") putBack();
  else if (event.key.toLowerCase() === "p" && isLesson) pin(item);
  else if (event.key.toLowerCase() === "b") block(item);
  else if (event.key !== "Enter" && event.key !== " ") return;
  else if (isLesson) pickUp(item);
  else if (item.matches(".slot")) drop(item);
  else block(item);
  event.preventDefault();
}

/** @param {HTMLElement} lesson */
function pin(lesson) {
  act({ action: "pin", ...fieldsOf(lesson) });
}

/** @param {HTMLElement} item a teacher's period, or the lesson that begins in it */
function block(item) {
  const cell = all(`.cell[data-start="${item.dataset.start}"]`, item.parentElement ?? item)[0];
  if (cell) act({ ...cell.dataset });
}

/**
 * Gives the focus to the nearest item in that direction.
 * @param {HTMLElement} from
 * @param {[number, number]} direction
 */
function moveFocus(from, [right, down]) {
  const origin = from.getBoundingClientRect();
  const items = all(isPicked() ? ".slot" : ".lesson, .cell", around(from, ".week") ?? from);
  const scored = items.flatMap((item) => {
    const box = item.getBoundingClientRect();
    const [x, y] = [box.left - origin.left, box.top - origin.top];
    const ahead = x * right + y * down;
    const aside = Math.abs(x * down) + Math.abs(y * right);
    // Items in line are preferred, and a lesson is preferred to the period that it covers.
    const score = ahead + 9 * aside + (item.matches(".cell") ? 20 : 0);
    return ahead > 6 ? [{ item, score }] : [];
  });
  scored.sort((a, b) => a.score - b.score)[0]?.item.focus();
}
